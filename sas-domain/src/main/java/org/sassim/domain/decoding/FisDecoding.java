package org.sassim.domain.decoding;

import org.sassim.link.layout.Layout;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.stp.FisCodec;

/** SATA frame information structures. */
final class FisDecoding implements Decoding {
  @Override
  public String name(byte[] frame) {
    return Fis.layoutOf(Fis.TYPE.getOrZero(frame)).name();
  }

  @Override
  public String summary(byte[] frame) {
    return FisCodec.summary(frame, frame.length);
  }

  /** Of a FIS that has the wrong length, only its type is read. */
  @Override
  public void addFields(byte[] frame, Fields fields) {
    if (Fis.isWellFormed(frame, frame.length)) {
      Layout layout = Fis.layoutOf(Fis.TYPE.get(frame));
      fields.add(layout, 0);
      fields.addPayload("DATA", layout.length(), frame.length - layout.length());
    } else {
      fields.add("", Fis.TYPE, 0);
    }
  }
}
