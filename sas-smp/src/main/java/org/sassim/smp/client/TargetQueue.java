package org.sassim.smp.client;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.port.TransmissionStatus;
import org.sassim.transport.smp.MtIp;
import org.sassim.transport.smp.SmpFailure;
import org.sassim.transport.smp.SmpInitiatorPort;

/** The requests to one SMP target port, which take turns on its MT_IP. */
final class TargetQueue implements MtIp.Application {
  private final Site site;
  private final SasAddress target;
  private final MtIp machine;
  private final Deque<Request> waiting = new ArrayDeque<>(1);
  private @Nullable Request active;

  TargetQueue(Site site, SmpInitiatorPort transport, SasAddress target) {
    this.site = site;
    this.target = target;
    machine = transport.newMachine(target, this);
  }

  void add(
      byte[] frame, long patience, Consumer<byte[]> onResponse, Consumer<SmpFailure> onFailure) {
    Request request = new Request(frame, patience, onResponse, onFailure);
    waiting.addLast(request);
    if (active == null) {
      startNext();
    } else {
      request.failAfter(patience, SmpFailure.of(SmpFailure.Kind.NO_CONNECTION_IN_TIME));
    }
  }

  void cancelAll() {
    if (active != null) {
      machine.abort();
      waiting.addFirst(active);
      active = null;
    }
    failWaiting(SmpFailure.of(SmpFailure.Kind.CANCELLED));
  }

  @Override
  public void responseReceived(byte[] response) {
    endActive().onResponse.accept(response);
  }

  @Override
  public void failed(SmpFailure failure) {
    if (failure.status().filter(TransmissionStatus::isNexusLoss).isPresent()) {
      failWaiting(failure); // The port stops trying to reach a target that it has lost (4.5).
    }
    endActive().onFailure.accept(failure);
  }

  private void failWaiting(SmpFailure failure) {
    waiting.forEach(request -> request.failAfter(0, failure));
    waiting.clear();
  }

  /** The queue moves on before the callback runs, so one that throws stalls nothing. */
  private Request endActive() {
    Request ended = requireNonNull(active);
    startNext();
    return ended;
  }

  private void startNext() {
    active = waiting.pollFirst();
    if (active != null) {
      active.stopWaiting();
      machine.send(active.frame, active.patience);
    }
  }

  private final class Request {
    final byte[] frame;
    final long patience;
    final Consumer<byte[]> onResponse;
    final Consumer<SmpFailure> onFailure;
    private @Nullable Timer expiry;

    Request(
        byte[] frame, long patience, Consumer<byte[]> onResponse, Consumer<SmpFailure> onFailure) {
      this.frame = frame;
      this.patience = patience;
      this.onResponse = onResponse;
      this.onFailure = onFailure;
    }

    void failAfter(long ticks, SmpFailure failure) {
      stopWaiting();
      expiry =
          site.timer(
              "its turn to send an SMP request to " + target,
              () -> {
                waiting.remove(this);
                onFailure.accept(failure);
              });
      expiry.start(ticks);
    }

    void stopWaiting() {
      if (expiry != null) {
        expiry.discard();
      }
    }
  }
}
