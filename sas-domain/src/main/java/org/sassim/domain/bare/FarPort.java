package org.sassim.domain.bare;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.smp.SmpFrames;
import org.sassim.transport.ssp.SspHeader;

/**
 * One peer, and the frames on their way to it. The port layer has one frame of each tag at a time,
 * and gets the next as that is transmitted, which keeps both their order and a link full.
 */
final class FarPort implements PortPeer {
  /** SMP frames have no tag, so they all stand in one line. */
  private static final int SMP_TAG = 0xFFFF;

  final RolePort own;

  private final SasAddress address;
  private final int hashed;
  private final int ownHashed;
  private final Set<Transmission> outstanding = new LinkedHashSet<>();

  /**
   * The submissions with frames still to send, by tag. The first of each tag has handed a frame to
   * the port layer.
   */
  private final SetMultimap<Integer, Transmission> lines = LinkedHashMultimap.create();

  private Route route;
  private @Nullable Primitive reject;

  FarPort(RolePort own, SasAddress address) {
    this.own = own;
    this.address = address;
    hashed = address.hashed();
    ownHashed = own.layer.sasAddress().hashed();
    route = Route.to(address);
  }

  void setRoute(Route newRoute) {
    route = newRoute;
  }

  Optional<Primitive> reject() {
    return Optional.ofNullable(reject);
  }

  @Override
  public SasAddress sasAddress() {
    return address;
  }

  @Override
  public SasAddress ownAddress() {
    return own.layer.sasAddress();
  }

  @Override
  public PortRole ownRole() {
    return own.role;
  }

  @Override
  public Submission<Void> send(SspFrame frame) {
    return send(List.of(frame));
  }

  @Override
  public Submission<Void> send(List<SspFrame> frames) {
    checkState(own.protocol == Protocol.SSP, "%s takes no SSP frames", this);
    int tag = frames.isEmpty() ? 0 : frames.get(0).tag();
    for (SspFrame frame : frames) {
      checkArgument(
          frame.tag() == tag,
          "one submission has one tag, but this has %s and %s",
          tag,
          frame.tag());
    }
    return submit(tag, frames.stream().map(this::addressed).toList());
  }

  @Override
  public Submission<Void> send(byte[] frame) {
    if (own.protocol == Protocol.SMP) {
      SmpFrames.checkFrame(frame);
    }
    int tag = own.protocol == Protocol.SMP ? SMP_TAG : SspFrame.of(frame).tag();
    return submit(tag, List.of(frame.clone()));
  }

  @Override
  public void breakSmpConnection() {
    checkState(own.protocol == Protocol.SMP, "%s has no SMP connections", this);
    if (own.hardware.isUsable()) {
      own.layer.smpTransmitBreak(own.part, address);
    }
  }

  @Override
  public void rejectOpens(Primitive newReject) {
    own.site.simulation().checkCaller();
    reject = RolePort.checkReject(newReject);
  }

  @Override
  public void acceptOpens() {
    own.site.simulation().checkCaller();
    reject = null;
  }

  @Override
  public String toString() {
    return address + " (peer of " + own.site + " as " + own.role + ")";
  }

  /** The submission that is ahead of all others with a tag. */
  Optional<Transmission> firstInLine(int tag) {
    return Optional.ofNullable(Iterables.getFirst(lines.get(tag), null));
  }

  /** A submission has no more frames to go, so the next of its tag may have its turn. */
  void leaveLine(Transmission leaving) {
    boolean wasFirst = firstInLine(leaving.tag).equals(Optional.of(leaving));
    lines.remove(leaving.tag, leaving);
    if (wasFirst) {
      firstInLine(leaving.tag).ifPresent(Transmission::offerNextFrame);
    }
  }

  void ended(Transmission done) {
    outstanding.remove(done);
    leaveLine(done);
  }

  /**
   * Fails all submissions with a tag, after one of its frames could not be transmitted. Each of the
   * others would only wait for the same failure in its turn.
   */
  void failLine(int tag, Failure why) {
    lines.removeAll(tag).forEach(waiting -> waiting.abort(why));
  }

  void failAll(Failure why) {
    lines.clear();
    List.copyOf(outstanding).forEach(each -> each.abort(why));
  }

  private byte[] addressed(SspFrame frame) {
    byte[] bytes = frame.bytes();
    if (frame.hashedSource() == 0 && frame.hashedDestination() == 0) {
      SspHeader.HASHED_SOURCE.set(bytes, ownHashed);
      SspHeader.HASHED_DESTINATION.set(bytes, hashed);
    }
    return bytes;
  }

  private Submission<Void> submit(int tag, List<byte[]> frames) {
    Transmission submitted = new Transmission(this, route, tag, frames);
    if (!own.hardware.isUsable()) {
      return submitted;
    }
    if (frames.isEmpty()) {
      submitted.succeed(null);
      return submitted;
    }
    boolean isFirst = !lines.containsKey(tag);
    outstanding.add(submitted);
    lines.put(tag, submitted);
    if (isFirst) {
      submitted.offerNextFrame();
    }
    return submitted;
  }
}
