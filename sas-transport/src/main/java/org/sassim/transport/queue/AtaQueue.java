package org.sassim.transport.queue;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.ata.AtaResult;

/**
 * The commands of one host for one SATA disk: which may go out, under which tag, and which is
 * overdue. Queued commands never overlap with others, and the order of submission is kept.
 *
 * <p>When something goes wrong the queue stops: it takes every command back from the hardware, puts
 * those that never went out back in line, and hands the rest to an {@link AtaRecovery}.
 */
public final class AtaQueue {
  /**
   * How a queue behaves.
   *
   * @param ownLink whether the disk is on a link of the host's own, and not behind a bridge
   */
  public record Settings(Duration commandTimeout, AtaRecovery recovery, boolean ownLink) {}

  /** Longer than the I_T nexus loss time, so that an absent device is not taken for a hung one. */
  private static final Duration RESET_TIMEOUT = Duration.ofSeconds(5);

  private static final int MOST_TAGS = 32;
  private static final Failure LINK_DOWN =
      Failure.of(
          Failure.Kind.NO_LINK,
          "the SATA link is down, or the device sends no Register - Device to Host FIS");

  final Scheduler scheduler;
  final SasAddress target;
  final AtaPort port;
  private final Settings settings;
  private final NavigableSet<QueueEntry> waiting = new TreeSet<>(QueueEntry.ORDER);

  /** What the hardware has, or has ended without the news having come. */
  private final List<QueueEntry> issued = new ArrayList<>(2);

  private final List<Promise<AtaResult>> wantedResets = new ArrayList<>(0);
  private final RetryPause retry;
  private @Nullable Incident incident;
  private @Nullable Promise<Void> linkWait;

  private long submissions;
  private long heldBefore;
  private int depth = MOST_TAGS;
  private int tagsInUse;
  private boolean paused;
  private boolean linkIsDown;

  /** Whether the disk may hold commands that were given up. It is reset before the next. */
  private boolean stale;

  public AtaQueue(Scheduler scheduler, SasAddress target, AtaPort port, Settings settings) {
    this.scheduler = scheduler;
    this.target = target;
    this.port = port;
    this.settings = settings;
    this.retry = new RetryPause(scheduler, port, this::proceed);
  }

  /** Sends a command once, in its turn. For the mark, see {@link #holdOlderThan}. */
  public Pending<AtaResult> submit(AtaCommand command, long mark) {
    return add(QueueEntry.Rank.ORDINARY, mark, command).result();
  }

  /** Sends a command that is harmless to any disk, ahead of those that wait or are held. */
  public Pending<AtaResult> probe(AtaCommand command) {
    return add(QueueEntry.Rank.PROBE, Long.MAX_VALUE, command).result();
  }

  /** Fails the commands that the disk has, resets it, and yields its signature. */
  public Pending<AtaResult> softReset() {
    Promise<AtaResult> signature = scheduler.promise(() -> "the soft reset of " + target);
    wantedResets.add(signature);
    proceed();
    return signature.pending();
  }

  /** How many tags to use. */
  public void setDepth(int tags) {
    depth = Math.max(1, tags);
  }

  /** While paused, no further command goes out. */
  public void setPaused(boolean newPaused) {
    paused = newPaused;
    proceed();
  }

  /** Lets no command go out that was submitted with a lower mark, until this is called again. */
  public void holdOlderThan(long mark) {
    heldBefore = mark;
    for (QueueEntry entry : issued) {
      if (entry.mark < mark && !entry.wasTransmitted()) {
        entry.forget(Failure.of(Failure.Kind.ABORTED, "it was held back"));
      }
    }
    proceed();
  }

  /** Fails the commands that have not gone out, if there is a failure for their mark. */
  public void failWaiting(LongFunction<Optional<Failure>> failures) {
    for (QueueEntry entry : issued) {
      if (!entry.wasTransmitted()) {
        failures
            .apply(entry.mark)
            .ifPresent(
                failure -> {
                  entry.fail(failure);
                  entry.forget(failure);
                });
      }
    }
    waiting.forEach(entry -> failures.apply(entry.mark).ifPresent(entry::fail));
    waiting.removeIf(entry -> entry.result().isDone());
    proceed();
  }

  /** Fails those of these commands that still wait for their turn. */
  public void withdraw(Collection<Pending<AtaResult>> commands) {
    Set<Pending<AtaResult>> meant = ImmutableSet.copyOf(commands);
    waiting.stream()
        .filter(entry -> meant.contains(entry.result()))
        .forEach(entry -> entry.fail(Failure.of(Failure.Kind.ABORTED, "it was withdrawn")));
    waiting.removeIf(entry -> entry.result().isDone());
    proceed();
  }

  /** The disk may have lost the commands that it has. Without any, nothing happens. */
  public void doubt(String reason) {
    if (issued.stream().anyMatch(QueueEntry::wasTransmitted)) {
      Failure failure = Failure.of(Failure.Kind.ABORTED, reason);
      stop(AtaIncident.Cause.IN_DOUBT, failure, settings.recovery);
      issued.forEach(entry -> entry.forget(failure));
    }
  }

  /** Something has changed in the domain, so an absent disk may be back. */
  public void expectReturn() {
    retry.hurry();
  }

  /** The host's own link has come up, and the disk has sent its signature. */
  public void linkUp(AtaResult signature) {
    linkIsDown = false;
    stale = false;
    endLinkWait();
    waiting.stream()
        .filter(entry -> entry.command == null)
        .forEach(reset -> reset.complete(signature));
    proceed();
  }

  /** Fails every command, and ends a recovery that is under way. */
  public void giveUp(Failure failure) {
    stale |= incident != null || issued.stream().anyMatch(QueueEntry::wasTransmitted);
    if (incident != null) {
      incident.end();
      incident = null;
    }
    Failure last = failure.asFinal();
    issued.forEach(entry -> entry.forget(last));
    Iterables.concat(issued, waiting).forEach(entry -> entry.fail(last));
    wantedResets.forEach(reset -> reset.fail(last));
    issued.clear();
    tagsInUse = 0;
    waiting.clear();
    wantedResets.clear();
    proceed();
  }

  // What a recovery can do

  void putBack(QueueEntry entry) {
    entry.doom = null;
    waiting.add(entry);
  }

  Pending<AtaResult> sendForRecovery(AtaCommand command) {
    return add(QueueEntry.Rank.RECOVERY, Long.MAX_VALUE, command).result();
  }

  Pending<AtaResult> resetForRecovery() {
    QueueEntry reset = add(QueueEntry.Rank.RECOVERY, Long.MAX_VALUE, null);
    reset
        .result()
        .timeout(RESET_TIMEOUT)
        .onSuccess(
            signature -> {
              wantedResets.forEach(wanted -> wanted.succeed(signature));
              wantedResets.clear();
            })
        .onFailure(
            late -> {
              reset.fail(linkIsDown ? LINK_DOWN : late.failure());
              if (issued.contains(reset)) {
                reset.forget(late.failure());
              }
            });
    return reset.result();
  }

  // Issuing

  private QueueEntry add(QueueEntry.Rank rank, long mark, @Nullable AtaCommand command) {
    Object name = command == null ? "soft reset" : command;
    QueueEntry entry =
        new QueueEntry(
            rank, submissions++, mark, command, scheduler.promise(() -> name + " to " + target));
    waiting.add(entry);
    proceed();
    return entry;
  }

  private void proceed() {
    if (!wantedResets.isEmpty()) {
      Failure aborted = Failure.of(Failure.Kind.ABORTED, "a soft reset aborted it");
      stop(AtaIncident.Cause.IN_DOUBT, aborted, new ResetLadder());
    }
    while (!waiting.isEmpty() && !retry.isOn()) {
      QueueEntry next = waiting.first();
      if (next.result().isDone()) {
        waiting.remove(next);
      } else if (mayGoOut(next) && fitsBesideIssued(next)) {
        issue(next);
      } else {
        break;
      }
    }
    if (issued.isEmpty() && incident == null && (waiting.isEmpty() || paused)) {
      endLinkWait();
      if (waiting.isEmpty()) { // A pause must not renew the patience with an absent disk.
        retry.reset();
      }
      port.drained();
    }
  }

  /** If it may not, this sets in motion what it waits for. */
  private boolean mayGoOut(QueueEntry entry) {
    if (entry.rank == QueueEntry.Rank.RECOVERY) {
      return !linkIsDown || entry.command != null;
    }
    if (incident != null || paused) {
      return false;
    }
    if (linkIsDown) {
      awaitLink();
    } else if (stale) {
      Failure leftOver = Failure.of(Failure.Kind.ABORTED, "the device was reset");
      stop(AtaIncident.Cause.IN_DOUBT, leftOver, settings.recovery);
    } else if (entry.mark < heldBefore) {
      port.heldUp();
    } else {
      return true;
    }
    return false;
  }

  private boolean fitsBesideIssued(QueueEntry entry) {
    return issued.isEmpty() || (entry.isQueued() && tagsInUse != 0 && freeTag() < depth);
  }

  private int freeTag() {
    return Integer.numberOfTrailingZeros(~tagsInUse);
  }

  private void issue(QueueEntry entry) {
    waiting.remove(entry);
    issued.add(entry);
    AtaCommand command = entry.command;
    if (command != null && command.isQueued()) {
      command = command.withTag(freeTag());
      entry.command = command;
      tagsInUse |= 1 << command.tag();
    }
    Submission<AtaResult> submission =
        entry.onBehalf(
            () -> entry.command == null ? port.sendSoftReset() : port.send(entry.command));
    entry.submission = submission;
    submission
        .onSuccess(registers -> ended(entry, () -> answered(entry, registers)))
        .onFailure(cause -> ended(entry, () -> failed(entry, cause.failure())));
    if (command != null) {
      Duration limit = command.timeout().orElse(settings.commandTimeout);
      submission
          .timeout(limit)
          .onFailure(
              late -> {
                if (!submission.isDone()) {
                  timedOut(entry, limit);
                }
              });
    }
  }

  private void awaitLink() {
    if (linkWait == null) {
      linkWait = scheduler.promise(() -> "the link of " + target);
      linkWait
          .pending()
          .timeout(RESET_TIMEOUT)
          .onFailure(
              late -> {
                linkWait = null;
                stop(AtaIncident.Cause.NO_LINK, LINK_DOWN, settings.recovery);
              });
    }
  }

  private void endLinkWait() {
    if (linkWait != null) {
      linkWait.succeed(null);
      linkWait = null;
    }
  }

  // Outcomes

  private void ended(QueueEntry entry, Runnable outcome) {
    if (issued.remove(entry)) { // Else the queue has given it up.
      tagsInUse &= entry.isQueued() ? ~(1 << requireNonNull(entry.command).tag()) : ~0;
      if (entry.wasTransmitted()) {
        retry.reset();
      }
      outcome.run();
      beginRecoveryOnceGathered();
      proceed();
    }
  }

  private void answered(QueueEntry entry, AtaResult registers) {
    if (!entry.isQueued() || registers.isGood()) {
      entry.complete(registers);
    } else if (requireNonNull(entry.submission).wasAnswered()) {
      String reason = "a queued command failed, and the NCQ error log does not say which";
      suspect(entry, AtaIncident.Cause.NCQ_ERROR, Failure.of(Failure.Kind.ABORTED, reason));
    } else {
      entry.complete(registers);
      Failure others =
          Failure.of(Failure.Kind.ABORTED, "the device refused another queued command");
      stop(AtaIncident.Cause.IN_DOUBT, others, settings.recovery);
    }
  }

  private void failed(QueueEntry entry, Failure failure) {
    boolean isReset = entry.command == null;
    if (entry.result().isDone()) {
      return;
    }
    if (settings.ownLink && failure.kind() == Failure.Kind.NO_LINK) {
      linkWentDown(entry);
    } else if (entry.doom != null && entry.rank != QueueEntry.Rank.RECOVERY) {
      requireNonNull(incident).add(entry);
    } else if (Refusals.mayPass(failure) && (isReset || !entry.wasTransmitted())) {
      putBack(entry);
      backOff(failure);
    } else if (entry.rank == QueueEntry.Rank.RECOVERY) {
      entry.fail(failure);
    } else if (isHopeless(failure)) {
      stale |= entry.wasTransmitted();
      entry.fail(failure.asFinal());
      giveUp(failure);
    } else if (entry.wasTransmitted()) {
      suspect(entry, AtaIncident.Cause.IN_DOUBT, failure);
    } else {
      putBack(entry);
    }
  }

  private static boolean isHopeless(Failure failure) {
    return switch (failure.kind()) {
      case NAK, POWER_LOST -> true;
      case REJECTED -> !Refusals.mayPass(failure);
      default -> false;
    };
  }

  /** The link reset has cleared the disk, so there is nothing to recover. */
  private void linkWentDown(QueueEntry entry) {
    linkIsDown = true;
    if (entry.command == null
        || (!entry.wasTransmitted() && entry.rank != QueueEntry.Rank.RECOVERY)) {
      putBack(entry);
    } else {
      entry.fail(Failure.of(Failure.Kind.ABORTED, "the SATA link was reset"));
    }
  }

  private void backOff(Failure failure) {
    if (!retry.isOn() && failure.kind() != Failure.Kind.ABORTED && !retry.begin(failure)) {
      giveUp(Refusals.lastWord(failure));
    }
  }

  private void timedOut(QueueEntry entry, Duration limit) {
    Failure overdue =
        Failure.of(
            Failure.Kind.TIMED_OUT, entry.command + " timed out after " + limit.toMillis() + " ms");
    entry.doom =
        requireNonNull(entry.submission).openReject().map(overdue::withOpenReject).orElse(overdue);
    String reason = "the device was reset because another command timed out";
    stop(AtaIncident.Cause.TIMEOUT, Failure.of(Failure.Kind.ABORTED, reason), settings.recovery);
    entry.forget(overdue);
  }

  // Recovery

  private void suspect(QueueEntry entry, AtaIncident.Cause cause, Failure failure) {
    stop(cause, failure, settings.recovery);
    requireNonNull(incident).add(entry);
  }

  private void stop(AtaIncident.Cause cause, Failure failure, AtaRecovery recovery) {
    if (incident == null) {
      scheduler.mark(cause);
      incident = new Incident(this, recovery, cause, failure);
      stale = false;
      issued.forEach(entry -> entry.forget(Failure.of(Failure.Kind.ABORTED, failure.reason())));
      beginRecoveryOnceGathered();
    }
  }

  private void beginRecoveryOnceGathered() {
    Incident stopped = incident;
    if (stopped == null || stopped.begun || !issued.isEmpty()) {
      return;
    }
    stopped.begun = true;
    scheduler
        .completed(stopped)
        .onSuccess(
            unused ->
                requireNonNull(stopped.recovery.recover(stopped), "recover() returned null")
                    .onSuccess(done -> recovered(stopped, null))
                    .onFailure(cause -> recovered(stopped, cause.failure())));
  }

  private void recovered(Incident stopped, @Nullable Failure failure) {
    if (incident != stopped) {
      return; // The queue has given up meanwhile.
    }
    if (failure != null || (linkIsDown && stopped.cause() == AtaIncident.Cause.NO_LINK)) {
      giveUp(requireNonNullElse(failure, LINK_DOWN));
    } else {
      stopped.end();
      incident = null;
      proceed();
    }
  }
}
