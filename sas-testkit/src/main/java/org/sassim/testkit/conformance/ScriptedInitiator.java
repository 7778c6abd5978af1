package org.sassim.testkit.conformance;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.EndDevice;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.port.hardware.Route;
import org.sassim.transport.frame.SspFrame;

/** An SSP initiator port that sends whatever a case tells it to, and sorts what comes by tag. */
final class ScriptedInitiator {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Duration ACK_TIME = Duration.ofNanos(5_000);

  final EndDevice device;

  private final Device target;
  private final Map<Integer, Dialogue> dialogues = new LinkedHashMap<>();
  private final News arrivals;
  private @Nullable EndDeviceHardware hardware;
  private int lastTag;

  ScriptedInitiator(Domain domain, String name, Device target) {
    this.target = target;
    arrivals = new News(domain);
    device = domain.addEndDevice(name, 1, Set.of(PortRole.SSP_INITIATOR), this::firmware);
  }

  /** Sends a frame with a tag that has not been used. */
  Dialogue begin(LabFrame request) {
    do {
      lastTag++;
    } while (dialogues.containsKey(lastTag));
    return begin(request, lastTag);
  }

  /** From now on, frames with this tag belong to the new dialogue. */
  Dialogue begin(LabFrame request, int tag) {
    Dialogue dialogue = new Dialogue(this, request.withTag(tag));
    dialogues.put(tag, dialogue);
    send(List.of(dialogue.request));
    return dialogue;
  }

  Dialogue manage(int function, int tagToManage) {
    return begin(LabFrame.task(function, tagToManage));
  }

  void send(List<LabFrame> frames) {
    peer().send(frames.stream().map(LabFrame::toSend).toList());
  }

  PortPeer peer() {
    return requireNonNull(hardware).peer(PortRole.SSP_INITIATOR, Route.to(target.sasAddress()));
  }

  /**
   * Runs the simulation until a frame makes the condition true and its ACK has reached the target,
   * or patience runs out.
   */
  @CanIgnoreReturnValue
  boolean await(BooleanSupplier condition) {
    if (condition.getAsBoolean()) {
      return true;
    }
    boolean met = arrivals.await(condition, PATIENCE);
    device.domain().runFor(ACK_TIME);
    return met;
  }

  private EndDeviceFirmware firmware(EndDeviceHardware powered) {
    hardware = powered;
    return new EndDeviceFirmware() {
      @Override
      public void sspFrameReceived(PortPeer peer, SspFrame received) {
        LabFrame frame = new LabFrame(received.bytes());
        Dialogue dialogue = dialogues.get(frame.tag());
        if (dialogue == null) {
          throw new AssertionError(
              "expected only tags that %s has used, but got %s".formatted(device, frame));
        }
        dialogue.accept(frame);
        arrivals.tell();
      }
    };
  }
}
