package org.sassim.domain.decoding;

import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.trace.WireFrame;

/** IDENTIFY and OPEN address frames (7.8). */
record AddressDecoding(WireFrame.Kind kind) implements Decoding {
  @Override
  public String name(byte[] frame) {
    return kind == WireFrame.Kind.OTHER_ADDRESS ? "address frame" : kind.name();
  }

  @Override
  public String summary(byte[] frame) {
    if (kind == WireFrame.Kind.OTHER_ADDRESS || frame.length != AddressFrames.BYTES) {
      return name(frame) + " of " + frame.length + " bytes";
    }
    return kind == WireFrame.Kind.OPEN
        ? OpenFrame.decode(frame).toString()
        : IdentifyFrame.decode(frame).toString();
  }

  @Override
  public void addFields(byte[] frame, Fields fields) {
    fields.add(
        switch (kind) {
          case OPEN -> OpenFrame.LAYOUT;
          case IDENTIFY -> IdentifyFrame.LAYOUT;
          default -> AddressFrames.HEADER;
        },
        0);
  }
}
