package org.sassim.testkit.load;

import java.time.Duration;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Scheduler;

/** The commands of one job from one host to one target. All times are in nanoseconds. */
final class Flow {
  /** How long a place in the queue rests after a failure, so that a lost disk causes no storm. */
  private static final long PAUSE_AFTER_FAILURE = 10_000_000;

  /** Keeps time moving under a driver that ends commands at once. */
  private static final long SHORTEST_PAUSE = 1_000;

  final Job job;
  final Initiator host;
  final Target target;
  final Region region;

  private final Scheduler scheduler;
  private final SplittableRandom random;
  private final Measurement measurement;
  private final Measurement.Account account;
  private final BlockLedger ledger;

  private long nextPlace;
  private int freeSlots;
  private int outstanding;
  private boolean isStopped;
  private boolean isWakeUpDue;

  /** When the oldest command that has not begun arrives. It stands for the whole backlog. */
  private double nextArrival;

  Flow(
      Job job,
      Job.Pair pair,
      Region region,
      SplittableRandom random,
      Measurement measurement,
      Measurement.Account account) {
    this.job = job;
    this.host = pair.host();
    this.target = pair.target();
    this.region = region;
    this.random = random;
    this.measurement = measurement;
    this.account = account;
    scheduler = host.domain().scheduler();
    ledger = BlockLedger.of(host.domain(), target, region.blockSize());
    if (job.verifies) {
      ledger.cover(region.firstBlock(), region.blockAt(region.places()));
    }
  }

  void start() {
    freeSlots = job.depth();
    if (job.rate > 0) {
      // An offset for each disk, or the commands of all would arrive together and queue.
      nextArrival = now() + (job.poisson ? gap() : random.nextDouble() * gap());
    }
    issue();
  }

  /** Begins no more commands, and takes no note of those that end. */
  void stop() {
    isStopped = true;
  }

  int outstanding() {
    return outstanding;
  }

  /** The commands that have arrived by a time and not begun; for random arrivals, on average. */
  long backlogAt(long time) {
    return job.rate > 0 && nextArrival < time
        ? (long) Math.ceil((time - nextArrival) * job.rate / 1e9)
        : 0;
  }

  /** Counts the commands that are still outstanding as failed. */
  void giveUp(String why) {
    for (int command = 0; command < outstanding; command++) {
      measurement.failed(
          account, false, now(), Failure.Kind.TIMED_OUT, host + "'s command to " + target + why);
    }
  }

  private void issue() {
    long now = now();
    while (freeSlots > 0 && !isStopped && now < measurement.end) {
      if (!host.isPowered()) {
        wakeUpIn(PAUSE_AFTER_FAILURE);
        return;
      }
      long arrival = now;
      if (job.rate > 0) {
        if (nextArrival > now) {
          wakeUpIn((long) Math.ceil(Math.min(nextArrival, (double) measurement.end) - now));
          return;
        }
        arrival = (long) Math.ceil(nextArrival);
        nextArrival += gap();
      }
      send(arrival, now);
    }
  }

  private void send(long arrival, long now) {
    long place = job.random ? random.nextLong(region.places()) : nextPlace++ % region.places();
    long block = region.blockAt(place);
    int blocks = region.blocksPerCommand();
    Command command = new Command(random.nextDouble() < job.writeShare, arrival, now);
    freeSlots--;
    outstanding++;
    if (command.isWrite) {
      BlockLedger.Write write = ledger.write(block, blocks);
      host.write(target, block, write.data())
          .onSuccess(
              unused -> {
                write.succeeded();
                command.succeeded();
              })
          .onFailure(
              cause -> {
                write.failed();
                command.failed(cause);
              });
    } else {
      BlockLedger.Read read = job.verifies ? ledger.read(block, blocks) : null;
      host.read(target, block, blocks)
          .onSuccess(data -> command.gave(data, read))
          .onFailure(command::failed);
    }
  }

  private double gap() {
    double mean = 1e9 / job.rate;
    return job.poisson ? -mean * StrictMath.log(1 - random.nextDouble()) : mean;
  }

  private void wakeUpIn(long nanos) {
    if (!isWakeUpDue) {
      isWakeUpDue = true;
      after(
          Math.max(1, nanos),
          () -> {
            isWakeUpDue = false;
            issue();
          });
    }
  }

  private void after(long nanos, Runnable task) {
    scheduler.backgroundDelay(Duration.ofNanos(nanos)).onSuccess(unused -> task.run());
  }

  private long now() {
    return scheduler.now().toNanos();
  }

  private final class Command {
    private final boolean isWrite;
    private final long arrival;
    private final long sent;

    Command(boolean isWrite, long arrival, long sent) {
      this.isWrite = isWrite;
      this.arrival = arrival;
      this.sent = sent;
    }

    void gave(byte[] data, BlockLedger.@Nullable Read read) {
      Optional<String> fault = read == null ? Optional.empty() : read.faultIn(data);
      if (fault.isEmpty()) {
        succeeded();
      } else if (!isStopped) {
        measurement.readWrongly(account, now(), host + " read " + fault.get());
        end(0);
      }
    }

    void succeeded() {
      if (!isStopped) {
        measurement.succeeded(account, isWrite, job.bytes, arrival, now());
        end(0);
      }
    }

    void failed(OperationFailedException cause) {
      if (!isStopped) {
        measurement.failed(
            account, isWrite, now(), cause.kind(), String.valueOf(cause.getMessage()));
        end(job.rate > 0 ? 0 : PAUSE_AFTER_FAILURE);
      }
    }

    private void end(long pause) {
      outstanding--;
      if (pause == 0 && now() > sent) {
        freeSlot();
      } else {
        after(Math.max(pause, SHORTEST_PAUSE), this::freeSlot);
      }
    }

    private void freeSlot() {
      freeSlots++;
      issue();
    }
  }
}
