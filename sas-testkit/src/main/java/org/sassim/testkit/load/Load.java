package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.testkit.plot.Units;
import org.sassim.transport.scsi.ScsiRequest;

/**
 * Reads and writes that keep disks busy, as fio's do, and the measurement of them.
 *
 * <pre>{@code
 * LoadReport report = Load.randomRead(4096)
 *     .depth(32)
 *     .on(host, List.of(hdd, ssd))
 *     .runFor(Duration.ofSeconds(1));
 * }</pre>
 *
 * <p>A load is immutable: each method returns a new one. Its commands go through {@link
 * Initiator#read} and {@link Initiator#write} to LUN 0, and so through whatever driver the host
 * has. Writes destroy what the blocks held.
 */
public final class Load {
  private static final int DEEPEST = 65_536;
  private static final double HIGHEST_RATE = 1e7;

  /** Something to do at a time of the measurement. */
  record Action(Duration time, String label, Runnable code) {}

  final ImmutableList<Job> jobs;
  final ImmutableList<Action> actions;
  final Duration warmUp;

  /** Zero if the length of the run chooses it. */
  final Duration interval;

  private Load(List<Job> jobs, List<Action> actions, Duration warmUp, Duration interval) {
    this.jobs = ImmutableList.copyOf(jobs);
    this.actions = ImmutableList.copyOf(actions);
    this.warmUp = warmUp;
    this.interval = interval;
  }

  /** Reads of so many bytes each, at random multiples of that size. */
  public static Load randomRead(int bytes) {
    return of(new Job(bytes, /* random= */ true, 0));
  }

  /** Writes of so many bytes each, at random multiples of that size. */
  public static Load randomWrite(int bytes) {
    return of(new Job(bytes, /* random= */ true, 1));
  }

  /** Reads of so many bytes each, from the first block to the last and round again. */
  public static Load sequentialRead(int bytes) {
    return of(new Job(bytes, /* random= */ false, 0));
  }

  /** Writes of so many bytes each, from the first block to the last and round again. */
  public static Load sequentialWrite(int bytes) {
    return of(new Job(bytes, /* random= */ false, 1));
  }

  /** Makes this share of the commands writes, from 0 to 1, and the others reads. */
  public Load writeShare(double share) {
    checkArgument(
        share >= 0 && share <= 1, "a share of writes is from 0 to 1, such as 0.3, not %s", share);
    return with(job -> job.writeShare = share);
  }

  /**
   * The commands that each host keeps outstanding for each disk; by default 1, or at a {@link
   * #rate} at most 32. Those beyond the host's or the disk's own queue depth wait in the driver.
   */
  public Load depth(int commands) {
    checkArgument(
        commands >= 1 && commands <= DEEPEST,
        "a load's depth is from 1 to 65,536 commands, not %s",
        commands);
    return with(job -> job.depth = commands);
  }

  /**
   * Makes so many commands a second arrive for each disk of each host, evenly spaced, whether or
   * not earlier ones have ended. One that finds the {@link #depth} used up waits, and that counts
   * in its latency.
   */
  public Load rate(double commandsPerSecond) {
    return arriving(commandsPerSecond, /* poisson= */ false);
  }

  /** Like {@link #rate}, with arrivals at random, as from many independent users. */
  public Load poissonRate(double commandsPerSecond) {
    return arriving(commandsPerSecond, /* poisson= */ true);
  }

  /** Keeps to so many bytes of each disk, from a byte on. Both must be whole blocks. */
  public Load within(long firstByte, long bytes) {
    checkArgument(
        firstByte >= 0 && bytes > 0,
        "a region starts at byte 0 or later and has some bytes, not %s from %s",
        bytes,
        firstByte);
    return with(
        job -> {
          job.firstByte = firstByte;
          job.regionBytes = bytes;
        });
  }

  /**
   * Writes data that is unique to each command, and checks every read against what loads have
   * written, in this run and in earlier ones. Written data takes memory, so the load keeps to the
   * first 4 MiB of each disk unless {@link #within} says otherwise. Without this, writes are of
   * zeros, which take none.
   *
   * @see LoadReport#wrongReads
   */
  public Load verify() {
    return with(job -> job.verifies = true);
  }

  /** Gives the load a name for reports, in place of its description. */
  public Load named(String name) {
    checkArgument(!name.isBlank(), "the name of a load cannot be blank");
    return with(job -> job.name = name);
  }

  /**
   * Adds a host, and the disks that it loads: devices, ports of SAS disks, or any other targets
   * that answer READ CAPACITY. Call it again for each further host.
   */
  public Load on(Initiator host, Collection<? extends Target> disks) {
    checkArgument(!disks.isEmpty(), "a load from %s needs at least one disk", host);
    requireNonNull(host, "host");
    return with(
        job -> {
          Set<Job.Pair> pairs = new LinkedHashSet<>(job.pairs);
          for (Target disk : disks) {
            checkArgument(
                pairs.add(new Job.Pair(host, requireNonNull(disk, "disk"))),
                "the load has %s twice from %s; for more commands, raise its depth",
                disk,
                host);
          }
          job.pairs = ImmutableList.copyOf(pairs);
        });
  }

  /** Like {@link #on(Initiator, Collection)}. */
  public Load on(Initiator host, Target... disks) {
    return on(host, Arrays.asList(disks));
  }

  /**
   * This load and another at once. Each keeps its own traffic, hosts and disks, and what is chosen
   * afterwards holds for both. They share the actions of both, and the longer warm-up and interval.
   */
  public Load and(Load other) {
    return new Load(
        concat(jobs, other.jobs),
        concat(actions, other.actions),
        Comparators.max(warmUp, other.warmUp),
        Comparators.max(interval, other.interval));
  }

  /** Runs for this time before the measurement begins; by default for none. */
  public Load warmUp(Duration time) {
    checkArgument(!time.isNegative(), "a warm-up cannot be negative, but is %s", time);
    return new Load(jobs, actions, time, interval);
  }

  /** The length of each step of {@link LoadReport#overTime}; by default a fiftieth of the run. */
  public Load interval(Duration time) {
    checkArgument(
        time.compareTo(Duration.ZERO) > 0, "an interval must be longer than zero, not %s", time);
    return new Load(jobs, actions, warmUp, time);
  }

  /**
   * Does something at a time after the warm-up, such as {@code cable::unplug}. The label marks that
   * time in plots. The action may call {@code await()}, and the load goes on meanwhile.
   */
  public Load at(Duration time, String label, Runnable action) {
    checkArgument(!time.isNegative(), "\"%s\" cannot happen at the negative time %s", label, time);
    Action added = new Action(time, requireNonNull(label), requireNonNull(action));
    return new Load(jobs, concat(actions, List.of(added)), warmUp, interval);
  }

  /**
   * Runs the domain under the load for the warm-up and then for a simulated time, and on until the
   * outstanding commands have ended. A domain that has not yet run is settled first. Commands that
   * fail are counted, and stop nothing.
   */
  public LoadReport runFor(Duration time) {
    checkArgument(
        time.compareTo(Duration.ZERO) > 0, "a load must run for longer than zero, not %s", time);
    for (Job job : jobs) {
      checkState(!job.pairs.isEmpty(), "the load \"%s\" has no disks; call on(host, disks)", job);
    }
    for (Action action : actions) {
      checkArgument(
          action.time.compareTo(time) <= 0,
          "\"%s\" is due at %s, after the end of a run of %s",
          action.label,
          Units.time(action.time),
          Units.time(time));
    }
    return new LoadRun(this, time).run();
  }

  /** Such as {@code random reads of 4 KiB, depth 32}. */
  @Override
  public String toString() {
    return jobs.stream().map(Job::toString).collect(joining("; "));
  }

  private static Load of(Job job) {
    checkArgument(
        job.bytes > 0 && job.bytes <= ScsiRequest.MAX_DATA_LENGTH,
        "a command moves from one block to 256 MiB, not %s bytes",
        job.bytes);
    return new Load(List.of(job), List.of(), Duration.ZERO, Duration.ZERO);
  }

  private Load arriving(double rate, boolean poisson) {
    checkArgument(
        rate > 0 && rate <= HIGHEST_RATE,
        "a rate is above zero and at most 10,000,000 commands a second, not %s",
        rate);
    return with(
        job -> {
          job.rate = rate;
          job.poisson = poisson;
        });
  }

  private Load with(Consumer<Job> change) {
    List<Job> changed = jobs.stream().map(Job::copy).toList();
    changed.forEach(change);
    return new Load(changed, actions, warmUp, interval);
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
