package org.sassim.testkit.conformance;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.sassim.testkit.conformance.LabFrame.CDB;
import static org.sassim.testkit.conformance.LabFrame.RETRY_DATA_FRAMES;
import static org.sassim.testkit.conformance.LabFrame.TLR_DISABLE;
import static org.sassim.testkit.conformance.LabFrame.TLR_ENABLE;

import com.google.common.math.IntMath;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.wire.Jammer;

/**
 * The SSP target under test and two scripted initiators, on an expander. The target is ready, has
 * no unit attention for the first initiator, and has {@link #oldData} in its first blocks.
 *
 * <p>A write whose XFER_RDY frame goes unanswered stays in the task set of any target, so that is
 * how cases give task management something to work on.
 */
final class TargetBench {
  private static final int TRANSFER_BYTES = 4096;
  private static final Duration QUIET = Duration.ofSeconds(1);
  private static final int TRIES_UNTIL_READY = 200;

  final Domain domain;
  final Device target;
  final Expander expander;
  final ScriptedInitiator host;
  final Jammer fromTarget;
  final Jammer toTarget;
  final List<LabFrame> transmitted;
  final long lastBlock;

  /** The blocks of one transfer. */
  final int blocks;

  final byte[] oldData;
  final byte[] newData;

  private final ScriptedInitiator other;

  TargetBench(Domain domain, ProtocolChecker checker, Function<Domain, Device> underTest) {
    this.domain = domain;
    target = underTest.apply(domain);
    expander = domain.addExpander("expander", 3);
    host = new ScriptedInitiator(domain, "host", target);
    other = new ScriptedInitiator(domain, "other-host", target);
    checker.excuse(host.device).excuse(other.device);
    Cable cable = domain.connect(expander.phy(0), target.phy(0));
    domain.connect(expander, host.device);
    domain.connect(expander, other.device);
    fromTarget = Jammer.on(cable.from(target));
    toTarget = Jammer.on(cable.from(expander));
    transmitted = LabFrame.transmittedBy(target);
    domain.powerOn();
    domain.settle();

    Dialogue capacity = onceReady(() -> host.begin(probe()));
    ByteBuffer data = ByteBuffer.wrap(capacity.dataIn());
    capacity.check(
        data.limit() == 8 && data.getInt(4) > 0, "8 bytes with a capacity and a block size");
    lastBlock = Integer.toUnsignedLong(data.getInt(0));
    blocks = IntMath.divide(TRANSFER_BYTES, data.getInt(4), RoundingMode.UP);
    oldData = Blocks.pattern(1, blocks * data.getInt(4));
    newData = Blocks.pattern(2, oldData.length);
    onceReady(() -> host.begin(write()).serve(oldData));
  }

  /** READ CAPACITY (10), which stands for any command that reports a unit attention. */
  static LabFrame probe() {
    return LabFrame.command(0x25);
  }

  static LabFrame read(long block, int count) {
    return LabFrame.command(0x28).with(CDB + 2, 4, (int) block).with(CDB + 7, 2, count);
  }

  LabFrame read() {
    return read(0, blocks);
  }

  static LabFrame write(long block, int count) {
    return read(block, count).with(CDB, 1, 0x2A);
  }

  LabFrame write() {
    return write(0, blocks);
  }

  /** The second initiator, without any unit attention. */
  ScriptedInitiator other() {
    onceReady(() -> other.begin(probe()));
    return other;
  }

  /** A write that waits for its data. */
  Dialogue heldWrite(ScriptedInitiator initiator) {
    return held(initiator.begin(write()));
  }

  static Dialogue held(Dialogue write) {
    write.xferRdy();
    return write;
  }

  /** Gives a write the new data, and expects it on the medium. */
  void finish(Dialogue write) {
    write.serve(newData).expect(Answer.GOOD);
    expectMedium(newData);
  }

  void expectMedium(byte[] data) {
    Blocks.expect(
        data,
        data == newData ? "the last write" : "the last write that was not aborted",
        onceReady(() -> host.begin(read())).dataIn());
  }

  /** Expects a held write to be gone: its data comes, and gets no answer and changes nothing. */
  void expectAborted(Dialogue write) {
    write.serve(newData);
    pause();
    write.check(
        !write.hasEnded() || write.endsWith(Answer.TASK_ABORTED),
        "no status for the aborted write");
  }

  /** Expects a unit attention from the next command, and none from the one after. */
  static void expectUnitAttention(ScriptedInitiator initiator, Answer... reasons) {
    initiator.begin(probe()).expect(reasons);
    initiator.begin(probe()).expect(Answer.GOOD, Answer.NOT_READY);
  }

  /** Gives the target time to send what it should not. */
  void pause() {
    domain.runFor(QUIET);
  }

  /**
   * The TLR CONTROL that turns transport layer retries on or off, as the RETRY DATA FRAMES bit of a
   * write shows. The case is skipped if there is none.
   */
  int tlrControl(boolean retries) {
    for (int control : new int[] {retries ? TLR_ENABLE : TLR_DISABLE, 0}) {
      Dialogue write = host.begin(write().withRetryBits(control)).serve(oldData);
      if (!write.endsWith(Answer.INVALID_FRAME)
          && write.xferRdy().has(RETRY_DATA_FRAMES) == retries) {
        return control;
      }
    }
    return abort("the target does not turn transport layer retries " + (retries ? "on" : "off"));
  }

  /** Repeats a command through unit attentions and a spin-up, and expects GOOD. */
  @CanIgnoreReturnValue
  Dialogue onceReady(Supplier<Dialogue> command) {
    Dialogue last = command.get();
    for (int tries = 1;
        tries < TRIES_UNTIL_READY && last.endsWith(Answer.UNIT_ATTENTION, Answer.NOT_READY);
        tries++) {
      if (last.endsWith(Answer.INITIALIZING_COMMAND_REQUIRED)) {
        host.begin(LabFrame.command(0x1B, 1, 0, 0, 1)).response(); // START STOP UNIT
      } else if (last.endsWith(Answer.NOT_READY)) {
        pause();
      }
      last = command.get();
    }
    return last.expect(Answer.GOOD);
  }
}
