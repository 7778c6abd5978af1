package org.sassim.domain.decoding;

/** SATA frame information structures. */
final class FisDecoding implements Decoding {
  @Override
  public String name(byte[] frame) {
    return "FIS";
  }

  @Override
  public String summary(byte[] frame) {
    return "FIS of " + frame.length + " bytes";
  }

  @Override
  public void addFields(byte[] frame, Fields fields) {
    fields.addPayload("FIS", 0, frame.length);
  }
}
