package org.sassim.domain.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.phy.trace.WireFrame;

/** An analyzer shows whatever crossed the wire. */
class AnyFrameTest {
  private static final byte[] SSP_TYPES = {0x01, 0x05, 0x06, 0x07, 0x16};
  private static final int[] FIS_TYPES = {0x27, 0x34, 0x39, 0x41, 0x46, 0x58, 0x5F, 0xA1};

  private final Protocols protocols = new Protocols(Map.of(SasAddress.of(1), "one"));

  private record Frame(Kind kind, ByteBuffer content, boolean isWhole) implements WireFrame {
    @Override
    public String name() {
      return kind.name();
    }

    @Override
    public byte[] bytes() {
      byte[] bytes = new byte[length()];
      content.get(0, bytes);
      return bytes;
    }

    @Override
    public int length() {
      return content.capacity();
    }

    @Override
    public int byteAt(int index) {
      return content.get(index) & 0xFF;
    }

    @Override
    public boolean isIntact() {
      return false;
    }

    @Override
    public List<Field> fields() {
      return List.of();
    }
  }

  @Property(tries = 100)
  void anyAddressFrame(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (WireFrame.Kind kind :
        List.of(WireFrame.Kind.IDENTIFY, WireFrame.Kind.OPEN, WireFrame.Kind.OTHER_ADDRESS)) {
      assertReadable(kind, anyDwords(random, random.nextBoolean() ? 8 : random.nextInt(12)));
    }
  }

  @Property(tries = 30)
  void anySspFrame(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int dwords = 0; dwords < 20; dwords++) {
      byte[] frame = anyDwords(random, dwords);
      assertReadable(WireFrame.Kind.SSP, frame);
      for (int type = 0; dwords > 0 && type < SSP_TYPES.length; type++) {
        frame[0] = SSP_TYPES[type];
        assertReadable(WireFrame.Kind.SSP, frame);
      }
    }
  }

  @Property(tries = 40)
  void anySmpFrame(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    assertReadable(WireFrame.Kind.SMP, anyDwords(random, random.nextInt(4)));
    for (int function = 0; function <= 0x93; function += function == 0x23 ? 0x5D : 1) {
      byte[] frame = anyDwords(random, random.nextInt(1, random.nextInt(8) == 0 ? 260 : 32));
      frame[0] = (byte) random.nextInt(0x40, 0x42);
      frame[1] = (byte) function;
      frame[2] = random.nextInt(4) == 0 ? frame[2] : 0;
      assertReadable(WireFrame.Kind.SMP, frame);
    }
  }

  /** Each function that takes a phy has it in byte 9 of its request (10.4.3). */
  @ParameterizedTest
  @ValueSource(ints = {0x10, 0x11, 0x12, 0x13, 0x14, 0x90, 0x91, 0x92, 0x93})
  void theFieldsOfEveryFunctionOfAPhyAreDecoded(int function) {
    byte[] frame = {0x40, (byte) function, 0, 0, 0, 0, 0, 0, 0, 7, 0, 0};

    assertThat(new SmpDecoding().summary(frame)).endsWith(" request, phy 7");
  }

  @Property(tries = 30)
  void anyFis(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int dwords = 0; dwords < 10; dwords++) {
      byte[] frame = anyDwords(random, dwords);
      assertReadable(WireFrame.Kind.FIS, frame);
      for (int type = 0; dwords > 0 && type < FIS_TYPES.length; type++) {
        frame[0] = (byte) FIS_TYPES[type];
        assertReadable(WireFrame.Kind.FIS, frame);
      }
    }
  }

  /** Many bytes are small, as the lengths and codes that lead deeper into a decoder are. */
  private static byte[] anyDwords(SplittableRandom random, int dwords) {
    byte[] bytes = new byte[4 * dwords];
    int small = random.nextInt(5);
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] = (byte) random.nextInt(random.nextInt(4) < small ? 4 : 256);
    }
    return bytes;
  }

  private void assertReadable(WireFrame.Kind kind, byte[] bytes) {
    for (boolean whole : List.of(true, false)) {
      WireFrame frame = new Frame(kind, ByteBuffer.wrap(bytes), whole);
      assertThat(protocols.name(frame)).isNotBlank();
      assertThat(protocols.withNames(protocols.summary(frame))).isNotBlank();
      assertThat(protocols.fields(frame))
          .allMatch(
              field -> field.length() > 0 && field.firstByte() + field.length() <= bytes.length);
    }
  }
}
