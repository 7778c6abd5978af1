package org.sassim.domain.decoding;

import org.sassim.transport.stp.FisText;

/** SATA frame information structures. */
final class FisDecoding implements Decoding {
  @Override
  public String name(byte[] frame) {
    return FisText.name(frame);
  }

  @Override
  public String summary(byte[] frame) {
    return FisText.summary(frame, frame.length);
  }

  @Override
  public void addFields(byte[] frame, Fields fields) {
    for (FisText.Value field : FisText.fields(frame)) {
      fields.add(field.name(), field.text(), field.value(), field.firstByte(), field.length());
    }
  }
}
