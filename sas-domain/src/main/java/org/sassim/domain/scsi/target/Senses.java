package org.sassim.domain.scsi.target;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.OptionalLong;
import org.sassim.link.layout.Element;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** Sense data for refusals, and its two formats (SPC-4). */
public final class Senses {
  private static final int CURRENT_FIXED = 0x70;
  private static final int CURRENT_DESCRIPTOR = 0x72;
  private static final int KEY_SPECIFIC_AT = 15;
  private static final int KEY_SPECIFIC_BYTES = 3;

  private static final Layout HEADER = new Layout("descriptor format sense data", 8);
  private static final Field RESPONSE_CODE = HEADER.bits("RESPONSE CODE", 0, 6, 0);
  private static final Field KEY = HEADER.bits("SENSE KEY", 1, 3, 0);
  private static final Field CODE = HEADER.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 2, 3);
  private static final Field LENGTH = HEADER.oneByte("ADDITIONAL SENSE LENGTH", 7);

  /** The descriptors up to their values; the first has its VALID bit set. */
  private static final byte[] INFORMATION = {0x00, 0x0A, (byte) 0x80, 0};

  private static final byte[] KEY_SPECIFIC = {0x02, 0x06, 0, 0};

  public static Sense illegalRequest(AdditionalSense additional) {
    return Sense.of(SenseKey.ILLEGAL_REQUEST, additional);
  }

  /** INVALID FIELD IN CDB. */
  public static Sense inCdb(Element field) {
    return Sense.invalidFieldInCdb(field.firstByte(), bitInByte(field.firstBit()));
  }

  /** INVALID FIELD IN PARAMETER LIST, for a field of the structure that starts at {@code base}. */
  public static Sense inList(Element field, int base) {
    return inList(field.firstBit(), base);
  }

  /** The same for a bit that is counted in wire order. */
  public static Sense inList(int bit, int base) {
    return Sense.invalidFieldInParameterList(base + bit / Byte.SIZE, bitInByte(bit));
  }

  /** The same sense data in descriptor format, if it is current and in fixed format. */
  public static Sense asDescriptors(Sense sense) {
    return asDescriptors(sense, sense.information());
  }

  /** The same with an INFORMATION value, which has 64 bits in this format. */
  public static Sense asDescriptors(Sense sense, OptionalLong information) {
    byte[] fixed = sense.bytes();
    if (RESPONSE_CODE.getOrZero(fixed) != CURRENT_FIXED) {
      return sense;
    }
    byte[] bytes = HEADER.allocate();
    if (information.isPresent()) {
      bytes = Bytes.concat(bytes, INFORMATION, Longs.toByteArray(information.getAsLong()));
    }
    int end = KEY_SPECIFIC_AT + KEY_SPECIFIC_BYTES;
    if (fixed.length >= end && fixed[KEY_SPECIFIC_AT] < 0) { // SKSV is the top bit.
      bytes =
          Bytes.concat(
              bytes, KEY_SPECIFIC, Arrays.copyOfRange(fixed, KEY_SPECIFIC_AT, end), new byte[1]);
    }
    RESPONSE_CODE.set(bytes, CURRENT_DESCRIPTOR);
    KEY.set(bytes, sense.key().code());
    CODE.set(bytes, sense.additionalCode());
    LENGTH.set(bytes, bytes.length - LENGTH.end());
    return Sense.of(bytes);
  }

  private static int bitInByte(int bitInWireOrder) {
    return Byte.SIZE - 1 - bitInWireOrder % Byte.SIZE;
  }

  private Senses() {}
}
