package org.sassim.testkit.wire;

import java.util.Locale;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.Crc;
import org.sassim.link.stp.SataCrc;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;

/** What the jammer and the exerciser know of frames. */
final class EquipmentFrames {
  private EquipmentFrames() {}

  /** Makes the last data dword the CRC of the others. */
  static void setCrc(FrameBuffer frame) {
    int dwords = frame.dataDwords() - 1;
    if (frame.opening() == Primitive.SATA_SOF) {
      SataCrc.append(frame.bytes(), dwords);
    } else {
      Dwords.set(frame.bytes(), dwords, new Crc().of(frame.bytes(), dwords));
    }
  }

  /** Names a frame, given without its CRC. */
  static String describe(Primitive opening, byte[] content) {
    if (content.length == 0) {
      return "an empty frame";
    }
    if (opening != Primitive.SOAF) {
      return String.format(
          Locale.ROOT, "a frame of type %02Xh and %d bytes", content[0], content.length);
    }
    if (AddressFrames.isOpen(content)) {
      return "OPEN";
    }
    return AddressFrames.isIdentify(content) ? "IDENTIFY" : "an address frame";
  }
}
