package org.sassim.testkit.load;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.testkit.plot.Units;

/**
 * One kind of traffic of a {@link Load}, and where it goes. It is changed only as a fresh copy,
 * before a load takes it.
 */
final class Job {
  /** The commands that may be outstanding at an arrival rate, unless a depth is chosen. */
  private static final int DEPTH_AT_A_RATE = 32;

  /** Small enough that reads meet what was written, and that 60 disks fit into memory. */
  private static final long VERIFIED_BYTES = 4 << 20;

  /** A host and one of its targets. */
  record Pair(Initiator host, Target target) {}

  final int bytes;
  final boolean random;
  double writeShare;
  @Nullable String name;
  @Nullable Integer depth;

  /** Commands a second for each pair; zero if each follows the end of another. */
  double rate;

  boolean poisson;
  long firstByte;
  @Nullable Long regionBytes;
  boolean verifies;
  ImmutableList<Pair> pairs = ImmutableList.of();

  Job(int bytes, boolean random, double writeShare) {
    this.bytes = bytes;
    this.random = random;
    this.writeShare = writeShare;
  }

  Job copy() {
    Job copy = new Job(bytes, random, writeShare);
    copy.name = name;
    copy.depth = depth;
    copy.rate = rate;
    copy.poisson = poisson;
    copy.firstByte = firstByte;
    copy.regionBytes = regionBytes;
    copy.verifies = verifies;
    copy.pairs = pairs;
    return copy;
  }

  int depth() {
    return requireNonNullElse(depth, rate > 0 ? DEPTH_AT_A_RATE : 1);
  }

  /** How far from its first byte it goes, if the disk is that large. */
  long reach() {
    return requireNonNullElse(
        regionBytes, verifies ? Math.max(VERIFIED_BYTES, bytes) : Long.MAX_VALUE);
  }

  @Override
  public String toString() {
    if (name != null) {
      return name;
    }
    String mix =
        writeShare == 0
            ? "reads"
            : writeShare == 1 ? "writes" : "commands, " + Units.percent(writeShare) + " writes,";
    String pace = rate > 0 ? ", " + Units.number(rate) + " a second" : ", depth " + depth();
    return (random ? "random " : "sequential ") + mix + " of " + Units.bytes(bytes) + pace;
  }
}
