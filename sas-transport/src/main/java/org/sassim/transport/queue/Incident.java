package org.sassim.transport.queue;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.ata.AtaResult;

/** One stop of an {@link AtaQueue}, with the commands that the disk had. */
final class Incident implements AtaIncident {
  /** Lets a link reset that was asked for by SMP begin before the next SRST. */
  private static final Duration LINK_RESET_PAUSE = Duration.ofMillis(10);

  final AtaRecovery recovery;

  /** Whether recovery has begun. Until then, hardware is still handing the commands back. */
  boolean begun;

  private final AtaQueue queue;
  private final Cause cause;
  private final Failure failure;
  private final Set<QueueEntry> suspects = new TreeSet<>(QueueEntry.ORDER);
  private boolean over;

  Incident(AtaQueue queue, AtaRecovery recovery, Cause cause, Failure failure) {
    this.queue = queue;
    this.recovery = recovery;
    this.cause = cause;
    this.failure = failure;
  }

  void add(QueueEntry suspect) {
    suspects.add(suspect);
  }

  /** Fails the commands that recovery has left. */
  void end() {
    suspects.forEach(this::failSuspect);
    suspects.clear();
    over = true;
  }

  @Override
  public Cause cause() {
    return cause;
  }

  @Override
  public SasAddress target() {
    return queue.target;
  }

  @Override
  public List<AtaCommand> commands() {
    return suspects.stream().map(suspect -> requireNonNull(suspect.command)).toList();
  }

  @Override
  public void complete(AtaCommand command, AtaResult registers) {
    requireNonNull(registers);
    take(command).ifPresent(suspect -> suspect.complete(registers));
  }

  @Override
  public void retry(AtaCommand command) {
    take(command).ifPresent(queue::putBack);
  }

  @Override
  public void fail(AtaCommand command) {
    take(command).ifPresent(this::failSuspect);
  }

  @Override
  public Pending<AtaResult> send(AtaCommand command) {
    checkArgument(!command.isQueued(), "a recovery cannot send %s, which is queued", command);
    return over ? tooLate() : queue.sendForRecovery(command);
  }

  @Override
  public Pending<AtaResult> softReset() {
    return over ? tooLate() : queue.resetForRecovery();
  }

  @Override
  public Pending<Void> resetLink() {
    if (!over) {
      queue.port.resetLink();
    }
    return scheduler().delay(LINK_RESET_PAUSE);
  }

  @Override
  public Scheduler scheduler() {
    return queue.scheduler;
  }

  @Override
  public String toString() {
    return cause + " at " + target() + " with " + commands();
  }

  private Optional<QueueEntry> take(AtaCommand command) {
    Optional<QueueEntry> found =
        suspects.stream().filter(suspect -> command.equals(suspect.command)).findFirst();
    checkArgument(over || found.isPresent(), "%s is not among the commands of %s", command, this);
    found.ifPresent(suspects::remove);
    return found;
  }

  private void failSuspect(QueueEntry suspect) {
    suspect.fail(requireNonNullElse(suspect.doom, failure));
  }

  private Pending<AtaResult> tooLate() {
    Promise<AtaResult> refused = scheduler().promise(() -> "a step in the recovery of " + target());
    refused.fail(Failure.of(Failure.Kind.ABORTED, "that recovery is over"));
    return refused.pending();
  }
}
