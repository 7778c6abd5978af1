package org.sassim.transport.scsi.server;

import java.util.OptionalLong;
import org.sassim.link.layout.Element;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.SenseData;

/** Sense data for refusals, and its two formats (SPC-4). */
public final class Senses {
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
    if (SenseData.RESPONSE_CODE.getOrZero(fixed) != SenseData.CURRENT_FIXED) {
      return sense;
    }
    return Sense.of(
        SenseData.described(
            sense.key().code(),
            sense.additionalCode(),
            information.isPresent()
                ? SenseData.informationDescriptor(information.getAsLong())
                : new byte[0],
            SenseData.keySpecificDescriptor(fixed)));
  }

  /** Whether it is POWER ON, RESET, OR BUS DEVICE RESET OCCURRED, with any qualifier. */
  public static boolean tellsOfReset(Sense sense) {
    int reset = AdditionalSense.POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED.code();
    return sense.additionalCode() >> Byte.SIZE == reset >> Byte.SIZE;
  }

  private static int bitInByte(int bitInWireOrder) {
    return Byte.SIZE - 1 - bitInWireOrder % Byte.SIZE;
  }

  private Senses() {}
}
