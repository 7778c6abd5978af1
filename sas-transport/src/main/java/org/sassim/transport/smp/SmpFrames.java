package org.sassim.transport.smp;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.layout.SmpHeader;

/** What the transport layer knows of SMP frames (9.4.1). Frames are held without their CRC. */
public final class SmpFrames {
  private SmpFrames() {}

  /** Refuses bytes that cannot be sent as a frame. What they say is for their receiver to judge. */
  public static void checkFrame(byte[] frame) {
    checkArgument(
        frame.length >= SmpHeader.LENGTH
            && frame.length <= SmpHeader.LONGEST_FRAME
            && frame.length % Integer.BYTES == 0,
        "an SMP frame without its CRC has 4 to 1024 bytes, a multiple of 4, but this has %s",
        frame.length);
  }

  static boolean hasType(int type, byte[] frame, int length) {
    return length >= SmpHeader.LENGTH
        && length <= SmpHeader.LONGEST_FRAME
        && SmpHeader.FRAME_TYPE.get(frame) == type;
  }

  public static void trace(
      Site site, TraceEvent.Kind kind, SasAddress peer, byte[] frame, int length) {
    if (site.isTracing(Layer.TRANSPORT, kind) && length >= SmpHeader.LENGTH) {
      site.trace(
          Layer.TRANSPORT,
          kind,
          new Detail.SmpLine(summary(kind, peer, frame, length), peer.toLong()));
    }
  }

  private static String summary(TraceEvent.Kind kind, SasAddress peer, byte[] frame, int length) {
    int type = SmpHeader.FRAME_TYPE.get(frame);
    int function = SmpHeader.FUNCTION.get(frame);
    int result = SmpHeader.FUNCTION_RESULT.get(frame);
    String what =
        switch (type) {
          case SmpHeader.REQUEST -> String.format("SMP_REQUEST function %02Xh", function);
          case SmpHeader.RESPONSE ->
              String.format("SMP_RESPONSE function %02Xh, result %02Xh", function, result);
          default -> String.format("SMP frame of reserved type %02Xh", type);
        };
    String direction = kind == TraceEvent.Kind.TRANSMITTED ? "to " : "from ";
    return what + ", " + length + " bytes, " + direction + peer;
  }
}
