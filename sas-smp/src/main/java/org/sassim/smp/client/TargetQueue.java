package org.sassim.smp.client;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Promise;
import org.sassim.port.PortFailures;
import org.sassim.port.Submitted;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.SmpException;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.transport.layout.SmpHeader;
import org.sassim.transport.smp.MtIp;
import org.sassim.transport.smp.SmpFrames;
import org.sassim.transport.smp.SmpInitiatorPort;

/** The requests to one SMP target port, which take turns on its MT_IP. */
final class TargetQueue implements MtIp.Application {
  private final Site site;
  private final MtIp machine;
  private final TracedCommand.Nexus nexus;
  private final Deque<Turn<?>> waiting = new ArrayDeque<>(1);
  private @Nullable Turn<?> active;

  TargetQueue(Site site, SmpInitiatorPort transport, SasAddress own, SasAddress target) {
    nexus = new TracedCommand.Nexus("SMP", own.toLong(), target.toLong(), TracedCommand.NO_TAG);
    this.site = site;
    machine = transport.newMachine(target, this);
  }

  <R> Submission<R> add(Route route, Object name, byte[] frame, Function<byte[], R> reader) {
    SmpFrames.checkFrame(frame);
    Turn<R> turn = new Turn<>(route, name, frame, reader);
    if (TracedCommand.isWanted(site)) {
      String function = "SMP " + SmpFunction.of(SmpHeader.FUNCTION.get(frame));
      turn.traceStart(function, function, nexus);
    }
    waiting.addLast(turn);
    if (active == null) {
      startNext();
    }
    return turn;
  }

  static <R> void answer(Promise<R> promise, Function<byte[], R> reader, byte[] response) {
    try {
      promise.succeed(reader.apply(response));
    } catch (SmpException malformed) {
      promise.fail(MtIp.BAD_RESPONSE);
    }
  }

  void failAll(Failure failure) {
    if (active != null) {
      machine.abort();
      active.fail(failure);
      active = null;
    }
    waiting.forEach(turn -> turn.fail(failure));
    waiting.clear();
  }

  @Override
  public void requestTransmitted() {
    requireNonNull(active).transmitted = true;
  }

  @Override
  public void responseReceived(byte[] response) {
    requireNonNull(active).answer(response);
    startNext();
  }

  @Override
  public void failed(Failure failure) {
    if (PortFailures.isNexusLoss(failure)) {
      failAll(failure); // The port stops trying to reach a target that it has lost (4.5).
    } else {
      requireNonNull(active).fail(failure);
      startNext();
    }
  }

  private void startNext() {
    active = waiting.pollFirst();
    if (active != null) {
      machine.send(active.route, active.frame);
    }
  }

  private final class Turn<R> extends Submitted<R> {
    final Route route;
    final byte[] frame;
    private final Function<byte[], R> reader;
    boolean transmitted;

    Turn(Route route, Object name, byte[] frame, Function<byte[], R> reader) {
      super(site, () -> site + "'s " + name + " to " + route.destination());
      this.route = route;
      this.frame = frame;
      this.reader = reader;
    }

    void answer(byte[] response) {
      TargetQueue.answer(this, reader, response);
      SmpResult result = SmpResult.of(SmpHeader.FUNCTION_RESULT.get(response));
      traceEnd(result.code() == 0, result);
    }

    @Override
    public boolean wasTransmitted() {
      return transmitted;
    }

    /** Those that wait behind the active request wait for the same reason. */
    @Override
    public Optional<Primitive> openReject() {
      return isDone() ? Optional.empty() : machine.openReject();
    }

    @Override
    protected void withdraw() {
      if (this == active) {
        machine.abort();
        startNext();
      } else {
        waiting.remove(this);
      }
    }
  }
}
