package org.sassim.phy.cable;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.testing.PhyPair;
import org.sassim.phy.testing.Runs;
import org.sassim.phy.wire.FrameBuffer;

/** The bits of a bit-exact cable, as a {@link ReferenceDecoder} reads them. */
class WireBitsTest {
  @Test
  void aCommandFrameIsOnTheWireAsTableF1PrintsIt() {
    Tapped link = new Tapped(LinkRate.G3);

    link.runs.send(
        Runs.frame(
            0x06D0B992,
            0x00B5DF59,
            0,
            0,
            0x1234FFFF,
            0,
            0,
            0,
            0,
            0x08000012,
            0x01000000,
            0,
            0,
            0x3F4F1C26));

    assertThat(link.heard()).hasSize(16).startsWith("SOF", "06D0B992").endsWith("3F4F1C26", "EOF");
    assertThat(link.decoder.scrambled)
        .containsExactly(
            0xC402CF1F,
            0x1F936C31,
            0xA508436C,
            0x3452D354,
            0x98616AFD,
            0xBB1ABE1B,
            0xFA56B73D,
            0x53F60B1B,
            0xF0809C41,
            0x7C7FC358,
            0xBF865291,
            0x7A6FA7B6,
            0x3163E6D6,
            0xCF79E22A);
  }

  @Property(tries = 30)
  void framesAndPrimitivesDecodeToWhatWasSent(@ForAll long seed, @ForAll LinkRate rate) {
    SplittableRandom random = new SplittableRandom(seed);
    Tapped link = new Tapped(rate);
    link.runs.matchRate(1 << random.nextInt(3));
    List<String> sent = new ArrayList<>();

    for (String opening : List.of("SOAF", "SOF", "SATA_SOF", "SOF")) {
      FrameBuffer frame = frame(opening, random);
      int beforeAck = random.nextInt(1, frame.wireDwords());
      link.runs.idle(random.nextInt(200));
      link.runs.send(frame, beforeAck, Primitive.ACK);
      sent.addAll(Runs.dwordsOf(frame));
      sent.add(sent.size() - frame.wireDwords() + beforeAck, "ACK");
    }
    link.runs.send(Primitive.CLOSE_NORMAL);
    sent.addAll(Collections.nCopies(3, "CLOSE (NORMAL)"));

    assertThat(link.heard()).isEqualTo(sent);
  }

  /** Table 127. */
  @Test
  void every128DwordsOfALongFrameHoldAnAlign() {
    Tapped link = new Tapped(LinkRate.G3);

    link.runs.send(Runs.frame(new int[263]));

    assertThat(link.heard()).hasSize(265);
    List<String> dwords = link.decoder.dwords;
    for (int from = dwords.indexOf("SOF"); from + 128 <= dwords.indexOf("EOF"); from++) {
      assertThat(dwords.subList(from, from + 128)).containsOnlyOnce("ALIGN");
    }
  }

  @Property(tries = 40)
  void thePhyCountsTheInvalidDwordsThatAFlippedBitMakes(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Tapped link = new Tapped(LinkRate.G3);
    link.pair.toB.flip(BitAddress.inFrame(0).dword(random.nextInt(8)).bit(random.nextInt(40)));

    link.runs.send(Runs.frame(random.ints(8).toArray()));

    assertThat(Collections.frequency(link.heard(), ReferenceDecoder.INVALID))
        .isPositive()
        .isEqualTo(link.pair.b.events().value(PhyEventSource.INVALID_DWORD));
  }

  private static FrameBuffer frame(String opening, SplittableRandom random) {
    FrameBuffer frame =
        new FrameBuffer.Pool()
            .take(
                Primitive.valueOf(opening),
                random.nextInt(1, 264),
                Primitive.valueOf(opening.replace("SO", "EO")));
    random.nextBytes(frame.bytes());
    return frame;
  }

  /** A link that is up, with the decoder on the lane from its first phy. */
  private static final class Tapped {
    final PhyPair pair;
    final Runs runs;
    final ReferenceDecoder decoder = new ReferenceDecoder();

    Tapped(LinkRate rate) {
      PhySettings settings = PhySettings.initiator().withMaxRate(rate);
      pair = new PhyPair(settings, settings).up();
      runs = pair.fromA;
      pair.toB.watchBits(decoder::receive);
      pair.cable.setBitExact(true);
      runs.idle(130); // The decoder needs an ALIGN to find the running disparity.
    }

    /** All but the idle dwords and the ALIGNs. */
    List<String> heard() {
      pair.runFor(Duration.ofMillis(1));
      return decoder.dwords.stream()
          .filter(dword -> !dword.equals(ReferenceDecoder.IDLE) && !dword.equals("ALIGN"))
          .toList();
    }
  }
}
