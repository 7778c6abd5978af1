package org.sassim.transport.queue;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** A command or a soft reset in an {@link AtaQueue}, through all its tries. */
final class QueueEntry {
  /** Who goes first. */
  enum Rank {
    RECOVERY,
    PROBE,
    ORDINARY
  }

  static final Comparator<QueueEntry> ORDER =
      Comparator.<QueueEntry, Rank>comparing(entry -> entry.rank)
          .thenComparingLong(entry -> entry.number);

  final Rank rank;
  final long number;

  /** What its owner knew when it was submitted; see {@link AtaQueue#holdOlderThan}. */
  final long mark;

  /** With the tag of its last try; null for a soft reset. */
  @Nullable AtaCommand command;

  @Nullable Submission<AtaResult> submission;

  /** What it ends with if recovery neither completes nor retries it. */
  @Nullable Failure doom;

  private final Promise<AtaResult> result;

  QueueEntry(
      Rank rank, long number, long mark, @Nullable AtaCommand command, Promise<AtaResult> result) {
    this.rank = rank;
    this.number = number;
    this.mark = mark;
    this.command = command;
    this.result = result;
  }

  Pending<AtaResult> result() {
    return result.pending();
  }

  <R> R onBehalf(Supplier<R> work) {
    return result.onBehalf(work);
  }

  boolean isQueued() {
    return command != null && command.isQueued();
  }

  boolean wasTransmitted() {
    return submission != null && submission.wasTransmitted();
  }

  void forget(Failure why) {
    requireNonNull(submission).forget(why);
  }

  void complete(AtaResult registers) {
    if (!result().isDone()) {
      result.succeed(registers);
    }
  }

  void fail(Failure failure) {
    if (!result().isDone()) {
      result.fail(failure);
    }
  }
}
