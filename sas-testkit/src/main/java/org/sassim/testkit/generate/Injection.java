package org.sassim.testkit.generate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Phy;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.fault.Effect;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.support.Countdown;
import org.sassim.testkit.support.Recorder;

/** One fault on its way: it waits for its time and its moment, strikes, and mends. */
final class Injection {
  private static final Duration LONGEST_WAIT_FOR_FRAMES = Duration.ofMillis(200);

  final FaultSpec fault;
  final Phy place;
  private final Injections others;
  private final Stage stage;
  private final Scheduler scheduler;
  private @Nullable Effect effect;
  private boolean begun;
  private boolean over;

  Injection(Injections others, FaultSpec fault, Phy place) {
    this.others = others;
    this.stage = others.stage;
    this.fault = fault;
    this.place = place;
    this.scheduler = stage.domain.scheduler();
  }

  Pending<Void> start() {
    if (fault.isPlain()) {
      Duration early = Comparators.max(fault.at.minus(Stage.HEAD_START), Duration.ZERO);
      scheduler.delay(early).onSuccess(due -> stage.listener().isNear(occasion()));
    }
    return scheduler
        .delay(fault.at)
        .then(due -> prepare())
        .then(ready -> ready ? aim().then(aimed -> strike()) : scheduler.delay(Duration.ZERO));
  }

  void mend() {
    if (isActive()) {
      over = true;
      if (!FaultKinds.INSTANT.contains(fault.kind)) {
        note("mends");
      }
      requireNonNull(effect).mend();
      stage.listener().hasMended(occasion());
    }
  }

  /** Whether it has begun to prepare, and has not mended. */
  boolean holdsItsPlace() {
    return effect != null && !over;
  }

  boolean isActive() {
    return begun && !over;
  }

  private Stage.Occasion occasion() {
    return new Stage.Occasion(fault.device, fault.at, fault.isPlain());
  }

  private Pending<Boolean> prepare() {
    if (others.isTaken(this)) {
      return scheduler.completed(false);
    }
    effect = Effects.of(stage, fault, place);
    return effect
        .prepare()
        .orElseGet(() -> scheduler.completed(true))
        .onSuccess(ready -> over = !ready);
  }

  /** A fault that waits for a step strikes at once, since the next step may be the last. */
  private Pending<Boolean> aim() {
    Pending<?> ready;
    if (fault.isPlain()) {
      ready = scheduler.completed(true);
    } else if (fault.step == 0) {
      stage.listener().isNear(occasion());
      ready = scheduler.delay(Stage.HEAD_START);
    } else {
      ready =
          count(fault.step, this::isStep, fault.moment.longestWait)
              .onSuccess(come -> stage.listener().isNear(occasion()));
    }
    return ready.then(
        now -> count(fault.frames, (event, frame) -> isPayload(frame), LONGEST_WAIT_FOR_FRAMES));
  }

  private Pending<Void> strike() {
    note("strikes");
    others.noteWhatMayBeGivenUp(this);
    begun = true;
    requireNonNull(effect).begin();
    stage.noteStrike(fault.label(), effect);
    return fault.length == null
        ? scheduler.delay(Duration.ZERO)
        : scheduler.delay(fault.length).onSuccess(due -> mend());
  }

  private Pending<Boolean> count(
      int frames, BiPredicate<TraceEvent, WireFrame> counts, Duration limit) {
    if (frames == 0) {
      return scheduler.completed(true);
    }
    TraceFilter filter =
        TraceFilter.WIRE
            .kinds(TraceEvent.Kind.TRANSMITTED)
            .and(event -> event.frame().filter(frame -> counts.test(event, frame)).isPresent());
    Countdown countdown = new Countdown(stage.domain, filter, frames, fault::toString);
    return countdown
        .pending()
        .timeout(limit)
        .map(last -> true)
        .recover(
            tooFew -> {
              countdown.cancel();
              return scheduler.completed(false);
            });
  }

  private boolean isStep(TraceEvent event, WireFrame frame) {
    return fault.moment.hasStep(frame, () -> stage.isHost(event.device()));
  }

  private static boolean isPayload(WireFrame frame) {
    WireFrame.Kind kind = frame.kind();
    return kind == WireFrame.Kind.SSP || kind == WireFrame.Kind.SMP || kind == WireFrame.Kind.FIS;
  }

  private void note(String verb) {
    DomainAccess.get()
        .simulation(stage.domain)
        .site(fault.device)
        .trace(
            Layer.APPLICATION,
            TraceEvent.Kind.NOTE,
            new Detail.Fault(Recorder.FAULT_PREFIX + verb + ": " + fault, /* harms= */ !over));
  }
}
