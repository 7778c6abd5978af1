package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.initiator.Confirmations;
import org.sassim.transport.ssp.initiator.DeliveryFailure;
import org.sassim.transport.ssp.initiator.Exchange;

/** One command, from its tag to its end. */
final class Command implements OutstandingCommand, Confirmations.OfCommand {
  private static final int RESET_OCCURRED = 0x29;
  private static final int COMMANDS_CLEARED = 0x2F;

  private final RemotePort port;
  private final int tag;
  private final ScsiRequest request;
  private final Consumer<ScsiResult> onResult;
  private final Consumer<Failure> onFailure;
  private final Timer timeout;
  private final long timeoutTicks;
  private @Nullable Exchange exchange;
  private TlrControl tlrControl = TlrControl.MODE_PAGE;
  private long sentAt;
  private int resends;
  private int holds;
  private boolean ended;

  /** What made it hopeless, which is the better reason when an abort then ends it. */
  private @Nullable Failure doom;

  Command(
      RemotePort port,
      int tag,
      ScsiRequest request,
      Consumer<ScsiResult> onResult,
      Consumer<Failure> onFailure) {
    this.port = port;
    this.tag = tag;
    this.request = request;
    this.onResult = onResult;
    this.onFailure = onFailure;
    this.timeout = port.driver.site.timer("the status of a SCSI command", this::timedOut);
    this.timeoutTicks =
        request.timeout().map(Ticks::of).orElse(port.driver.settings.commandTimeout);
  }

  /** Such as {@code 30 s} or {@code 0.25 s}. */
  static String inWords(long ticks) {
    return BigDecimal.valueOf(ticks / Ticks.NANOSECOND, 9).stripTrailingZeros().toPlainString()
        + " s";
  }

  void send() {
    doom = null;
    sentAt = port.driver.site.now();
    tlrControl = request.tlrControl().orElse(port.tlrControl(request.lun()));
    exchange = port.driver.transport.sendScsiCommand(port.address, tag, request, tlrControl, this);
    exchange.holdWriteData(holds > 0);
    timeout.start(timeoutTicks);
  }

  /** Acts on a verdict; the failure is that of the trouble that led to it. */
  void follow(Verdict verdict, Failure failure) {
    if (ended) {
      return;
    }
    switch (verdict) {
      case WAIT -> {
        if (!timeout.isRunning()) {
          timeout.start(timeoutTicks);
        }
      }
      case RESEND -> {
        requireNonNull(exchange).cancel();
        resends++;
        send();
      }
      case FAIL -> fail(failure);
      case GIVE_UP ->
          port.failCommands(
              new Failure(
                  FailedAttempt.Cause.GIVEN_UP,
                  failure.reason()
                      + "; the target does not respond to error recovery, which gave up on it"));
    }
  }

  @Override
  public void commandCompleteReceived(ScsiResult result) {
    end();
    port.resetsSinceLastStatus = 0;
    if (tellsOfAborts(result.sense())) {
      port.doubt(result.sense().toString(), other -> other.sentAt < sentAt);
    }
    onResult.accept(result);
  }

  @Override
  public void deliveryFailed(DeliveryFailure delivery) {
    Failure failure = Failure.of(delivery);
    if (delivery.leavesTagInUse()) {
      port.recoveries.add(this, Trouble.UNACKNOWLEDGED, failure);
    } else if (delivery.cause() == DeliveryFailure.Cause.INVALID_FRAME
        && tlrControl != TlrControl.MODE_PAGE
        && request.tlrControl().isEmpty()) {
      port.stopUsingTlrControl(request.lun());
      send();
    } else if (delivery.callsForAbort() && wasTransmitted()) {
      doom = failure;
      port.recoveries.add(this, Trouble.DELIVERY_FAILED, failure);
    } else {
      fail(failure);
      if (delivery.cause() == DeliveryFailure.Cause.OVERLAPPED_TAG_ATTEMPTED) {
        port.doubt("an overlapped tag");
      }
    }
  }

  void abortedBy(Object what) {
    fail(
        doom == null
            ? new Failure(FailedAttempt.Cause.ABORTED, "aborted by " + what)
            : doom.andThen("aborted by " + what));
  }

  void fail(Failure failure) {
    if (!ended) {
      if (failure.cause() == FailedAttempt.Cause.UNREACHABLE && wasTransmitted()) {
        port.nexusLost();
      }
      if (exchange != null) {
        exchange.cancel();
      }
      end();
      onFailure.accept(failure);
    }
  }

  void holdWriteData() {
    setHolds(holds + 1);
  }

  void releaseWriteData() {
    setHolds(holds - 1);
  }

  boolean isHeldBack() {
    return exchange == null;
  }

  boolean wasTransmitted() {
    return exchange != null && exchange.wasTransmitted();
  }

  @Override
  public SasAddress target() {
    return port.address;
  }

  @Override
  public int tag() {
    return tag;
  }

  @Override
  public ScsiRequest request() {
    return request;
  }

  @Override
  public boolean hasEnded() {
    return ended;
  }

  @Override
  public boolean wasAnswered() {
    return exchange != null && exchange.wasAnswered();
  }

  @Override
  public int resends() {
    return resends;
  }

  @Override
  public int resetsSinceLastStatus() {
    return port.resetsSinceLastStatus;
  }

  @Override
  public Pending<TaskResponse> manage(TaskFunction function) {
    if (function == TaskFunction.LOGICAL_UNIT_RESET || function == TaskFunction.I_T_NEXUS_RESET) {
      port.resetsSinceLastStatus++;
    }
    Promise<TaskResponse> response = scheduler().promise(() -> function + " for " + this);
    port.manage(function, request.lun(), tag, response);
    return response.pending();
  }

  @Override
  public Pending<Void> hardReset() {
    port.resetsSinceLastStatus++;
    return port.hardReset();
  }

  @Override
  public Scheduler scheduler() {
    return port.driver.site.scheduler();
  }

  @Override
  public String toString() {
    return request + " with tag " + tag + " to " + port.address;
  }

  private static boolean tellsOfAborts(Sense sense) {
    if (sense.isEmpty()) {
      return false;
    }
    int code = sense.additionalCode() >> Byte.SIZE;
    return sense.is(AdditionalSense.OVERLAPPED_COMMANDS_ATTEMPTED)
        || (sense.key() == SenseKey.UNIT_ATTENTION
            && (code == RESET_OCCURRED || code == COMMANDS_CLEARED));
  }

  private void setHolds(int count) {
    holds = count;
    if (exchange != null && !ended) {
      exchange.holdWriteData(holds > 0);
    }
  }

  private void timedOut() {
    doom = new Failure(FailedAttempt.Cause.TIMEOUT, "no status within " + inWords(timeoutTicks));
    port.recoveries.add(this, Trouble.TIMEOUT, doom);
  }

  private void end() {
    ended = true;
    timeout.discard();
    port.release(tag);
  }
}
