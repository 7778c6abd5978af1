package org.sassim.planted;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.PhyOperation;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.ata.NcqErrorLog;

/** The driver's commands for one SATA slot: NCQ tags, timeouts, recovery, and which disk it is. */
final class AtaQueue {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration RECOVERY_TIMEOUT = Duration.ofSeconds(5);

  /** Which disk a request is for: the one there after so many changes, by name if that is known. */
  record Claim(int changes, Optional<SasAddress> name) {}

  private record Job(
      Claim claim, Function<IdentifyData, AtaCommand> command, Promise<AtaResult> result) {}

  private record Command(
      Job job, boolean queued, Submission<AtaResult> sent, Pending<AtaResult> timed) {}

  private final HostAdapter adapter;
  private final DomainScan scan;
  private final SasAddress slot;
  private final Bugs bugs;
  private final Mailbox<Boolean> news;
  private final Deque<Job> waiting = new ArrayDeque<>();
  private final Map<Integer, Command> active = new LinkedHashMap<>();
  private IdentifyData disk;
  private int changes;
  private int changesAtIdentify = -1;
  private boolean working;

  /** As at first, when the disk may hold commands from before this host's power cycle. */
  private boolean needsReset = true;

  AtaQueue(HostAdapter adapter, DomainScan scan, SasAddress slot, Bugs bugs) {
    this.adapter = adapter;
    this.scan = scan;
    this.slot = slot;
    this.bugs = bugs;
    this.news = adapter.scheduler().mailbox("news of " + slot);
  }

  Claim claim() {
    return new Claim(
        changes,
        changes == changesAtIdentify ? Optional.of(disk.worldWideName()) : Optional.empty());
  }

  Pending<AtaResult> submit(Claim claim, Function<IdentifyData, AtaCommand> command) {
    Job job = new Job(claim, command, adapter.scheduler().promise(() -> "ATA command for " + slot));
    waiting.add(job);
    news.put(true);
    if (!working) {
      working = true;
      adapter.scheduler().start("ATA queue", this::work);
    }
    return job.result.pending();
  }

  /** A slot keeps its address when its disk is swapped, so what has not gone out must wait. */
  void domainChanged() {
    if (!bugs.has(Bug.SATA_SWAP_TAKEN_FOR_FLUTTER)) {
      changes++;
      takeBack(command -> !command.sent.wasTransmitted());
      news.put(true);
    }
  }

  /** The disk has dropped its commands. */
  void linkWasReset() {
    needsReset |= !active.isEmpty();
    news.put(true);
  }

  private void work() {
    while (news.take()) {
      try {
        collect();
        issue();
      } catch (OperationFailedException failed) {
        needsReset = true;
        takeBack(command -> true);
        while (!waiting.isEmpty()) {
          waiting.remove().result.fail(failed.failure());
        }
      }
    }
  }

  private void collect() {
    boolean ncqError = false;
    for (int tag : List.copyOf(active.keySet())) {
      Command command = active.get(tag);
      if (!command.sent.isDone() && !command.timed.isDone()) {
        continue;
      }
      try {
        AtaResult result = (command.sent.isDone() ? command.sent : command.timed).await();
        if (result.isGood() || !command.queued) {
          active.remove(tag).job.result.succeed(result);
        } else {
          ncqError = true;
        }
      } catch (OperationFailedException failed) {
        boolean timedOut = failed.kind() == Failure.Kind.TIMED_OUT;
        needsReset |=
            command.sent.wasTransmitted()
                && !(timedOut && bugs.has(Bug.NCQ_TAG_FREED_WITHOUT_RESET));
        command.sent.forget();
        active.remove(tag).job.result.fail(failed.failure());
      }
    }
    if (ncqError && !needsReset) {
      readErrorLog();
    }
  }

  /** The disk has dropped every command, and takes none until its log has been read. */
  private void readErrorLog() {
    Map<Integer, Command> stopped = new LinkedHashMap<>(active);
    if (bugs.has(Bug.NCQ_LOG_NOT_READ)) {
      active.clear();
      stopped.values().forEach(command -> command.sent.forget());
      stopped
          .values()
          .forEach(command -> command.job.result.succeed(AtaResult.failed(AtaResult.ABORTED)));
      return;
    }
    takeBack(command -> true);
    Optional<NcqErrorLog> log =
        NcqErrorLog.in(finish(adapter.ata(scan.routeTo(slot), NcqErrorLog.read())))
            .filter(found -> stopped.containsKey(found.tag()));
    needsReset = log.isEmpty();
    stopped.forEach(
        (tag, command) -> {
          if (log.isEmpty() || tag == log.get().tag() || bugs.has(Bug.NCQ_ERROR_FAILS_ALL)) {
            waiting.remove(command.job);
            command.job.result.succeed(
                log.map(NcqErrorLog::registers).orElse(AtaResult.failed(AtaResult.ABORTED)));
          }
        });
  }

  private void issue() {
    if (needsReset) {
      takeBack(command -> true);
    }
    while (!waiting.isEmpty()) {
      if (needsReset) {
        reset();
      } else if (changes != changesAtIdentify) {
        if (!active.isEmpty() && !bugs.has(Bug.IDENTIFY_AMID_NCQ)) {
          return;
        }
        identify();
      } else if (!issue(waiting.element())) {
        return;
      }
    }
  }

  /** Returns false if the command has to wait. */
  private boolean issue(Job job) {
    Optional<SasAddress> meant = job.claim.name;
    if (job.claim.changes != changes && !meant.equals(Optional.of(disk.worldWideName()))) {
      Failure.Kind kind = meant.isPresent() ? Failure.Kind.REPLACED : Failure.Kind.MAYBE_REPLACED;
      waiting.remove().result.fail(Failure.of(kind, "the slot may hold another disk"));
      return true;
    }
    AtaCommand command = job.command.apply(disk);
    boolean mixes = command.isQueued() && active.values().stream().allMatch(Command::queued);
    if (!active.isEmpty() && (!mixes || active.size() >= disk.queueDepth())) {
      return false;
    }
    int tag = 0;
    while (active.containsKey(tag)) {
      tag++;
    }
    Submission<AtaResult> sent =
        adapter.ata(scan.routeTo(slot), command.isQueued() ? command.withTag(tag) : command);
    Pending<AtaResult> timed = sent.timeout(command.timeout().orElse(TIMEOUT));
    timed.onSuccess(result -> news.put(true)).onFailure(failed -> news.put(true));
    active.put(tag, new Command(waiting.remove(), command.isQueued(), sent, timed));
    return true;
  }

  private void identify() {
    int before = changes;
    disk =
        IdentifyData.in(finish(adapter.ata(scan.routeTo(slot), AtaCommand.identifyDevice())))
            .orElseThrow(() -> Driver.failure(Failure.Kind.BAD_RESPONSE, "no IDENTIFY data"));
    changesAtIdentify = before;
    if (disk.needsSpinUp()) {
      finish(adapter.ata(scan.routeTo(slot), AtaCommand.setFeatures(0x07)));
    }
  }

  private void reset() {
    needsReset = false;
    try {
      finish(adapter.softReset(scan.routeTo(slot)));
    } catch (OperationFailedException failed) {
      if (Driver.isUnreachable(failed)) {
        throw failed;
      }
      scan.reset(slot, PhyOperation.HARD_RESET);
      adapter.scheduler().sleep(Duration.ofMillis(500));
    }
  }

  /** Puts commands back at the head of the line, in their order. */
  private void takeBack(Predicate<Command> chosen) {
    List<Command> commands = active.values().stream().filter(chosen).toList();
    active.values().removeAll(commands);
    for (Command command : Lists.reverse(commands)) {
      command.sent.forget();
      waiting.addFirst(command.job);
    }
  }

  private static AtaResult finish(Submission<AtaResult> sent) {
    try {
      return sent.timeout(RECOVERY_TIMEOUT).await();
    } finally {
      sent.forget();
    }
  }
}
