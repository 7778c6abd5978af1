package org.sassim.expander;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.math.IntMath;
import com.google.common.primitives.Bytes;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.FunctionFormats;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.server.SmpConnection;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;
import org.sassim.transport.smp.SmpFrames;

/** A request, and the connection that brought it, as a model sees them. */
final class ReceivedRequest implements SmpExchange {
  private final byte[] frame;
  private final SmpConnection connection;

  ReceivedRequest(byte[] frame, SmpConnection connection) {
    SmpFrames.checkFrame(frame);
    this.frame = frame;
    this.connection = connection;
  }

  @Override
  public byte[] request() {
    return frame.clone();
  }

  @Override
  public SmpFunction function() {
    return SmpFunction.of(SmpHeader.FUNCTION.get(frame));
  }

  @Override
  public SasAddress requester() {
    return connection.requester();
  }

  @Override
  public OptionalInt connectionPhy() {
    return connection.phy();
  }

  @Override
  public int requesterZoneGroup() {
    return connection.zoneGroup();
  }

  @Override
  public SmpExchange withRequest(byte[] other) {
    return new ReceivedRequest(other.clone(), connection);
  }

  @Override
  public byte[] accept(byte... additionalBytes) {
    int dwords = IntMath.divide(additionalBytes.length, SmpFrame.DWORD, RoundingMode.UP);
    checkArgument(
        SmpFrame.size(dwords) <= SmpHeader.LONGEST_FRAME,
        "an SMP response has at most 1020 bytes after its header, not %s",
        additionalBytes.length);
    byte[] response = Bytes.concat(refuse(SmpResult.SMP_FUNCTION_ACCEPTED), additionalBytes);
    int allocated = SmpHeader.ALLOCATED_RESPONSE_LENGTH.get(frame);
    FunctionFormat format = FunctionFormats.of(function().code());
    if (allocated == 0 && format.isInSas11() && format.hasLengthFields()) {
      return Arrays.copyOf(response, format.legacyResponseSize()); // 10.4.3.2.4
    }
    SmpHeader.RESPONSE_LENGTH.set(response, dwords);
    return Arrays.copyOf(
        response, SmpFrame.size(allocated == 0 ? dwords : Math.min(dwords, allocated)));
  }

  @Override
  public byte[] refuse(SmpResult result) {
    return SmpServer.refusal(function().code(), result, SmpHeader.LENGTH);
  }

  @Override
  public void afterResponse(Runnable action) {
    connection.afterResponse().accept(requireNonNull(action));
  }

  @Override
  public boolean responseWasSent() {
    return connection.responseWasSent().getAsBoolean();
  }

  @Override
  public String toString() {
    return Smp.request(frame) + " from " + requester();
  }
}
