package org.sassim.phy.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.wire.Probe;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;
import org.sassim.phy.wire.RunReceiver;

/**
 * The way from the decoder to the link layer: one logical link, or the two that MUX primitives tell
 * apart (6.10).
 *
 * <p>On the <em>fast path</em> runs go straight to the link layer. Otherwise they are held, so that
 * their dwords can be looked at.
 *
 * <p>The link layer times the runs of both logical links alike. On the wire those of logical link 1
 * go one physical dword later, and so they arrive that much later.
 */
final class LogicalLinks {
  private final Site site;
  private final Probe probe;
  private RunQueue[] queues = {};
  private final List<HeldRuns> held = new ArrayList<>(1);
  private final Run gap = new Run();

  /** Zero while the link layer does not listen. */
  private int count;

  private int physicalPeriod;
  private boolean assigned;
  private boolean fastPath;

  /** Whether each logical phy gets the dwords of the other's logical link. */
  private boolean crossed;

  LogicalLinks(Site site, Probe probe) {
    this.probe = probe;
    this.site = site;
  }

  void open(int links, IntFunction<RunReceiver> receivers, int period, long delay) {
    for (int link = queues.length; link < links; link++) {
      queues = Arrays.copyOf(queues, link + 1);
      queues[link] = new RunQueue(site, receivers.apply(link), probe, link);
      held.add(new HeldRuns());
    }
    count = links;
    physicalPeriod = period;
    assigned = links == 1;
    crossed = false;
    setDelay(delay);
  }

  void close() {
    count = 0;
    fastPath = false;
    Arrays.stream(queues).forEach(RunQueue::clear);
    held.forEach(HeldRuns::clear);
  }

  int count() {
    return count;
  }

  /** The time from one dword of a logical link to its next. */
  int period() {
    return count * physicalPeriod;
  }

  void setDelay(long delay) {
    for (int link = 0; link < count; link++) {
      queues[link].setLatency(period() + shiftOf(link) + delay);
    }
  }

  boolean isOnFastPath() {
    return fastPath;
  }

  /** Where a logical link's runs go, while they take the fast path. */
  @Nullable RunQueue fastQueue(int link) {
    return fastPath && link < count ? queues[link] : null;
  }

  /** The logical link that a slot belongs to, counted from the start of the signal. */
  int linkOf(long slot, long signalStart, int slotPeriod) {
    return count == 2 ? (int) ((slot - Math.min(slot, signalStart)) / slotPeriod % 2) : 0;
  }

  private RunQueue queue(int link) {
    return queues[link];
  }

  HeldRuns held(int link) {
    return held.get(link);
  }

  /** How much later than its run says a dword of a logical link is on the wire. */
  long shiftOf(int link) {
    return (long) link * physicalPeriod;
  }

  /** Whether each logical phy gets its own dwords. */
  boolean isAligned() {
    return assigned && !crossed;
  }

  /** The stream has gained or lost a dword, so that the two logical links change places. */
  void slip(long time) {
    if (count == 2) {
      cutAt(time);
      crossed = !crossed;
    }
  }

  /** Takes note of a primitive, and says whether it is a MUX in the wrong logical link. */
  boolean isIncorrectMux(@Nullable Primitive mux, int link) {
    if (mux == null || mux.family() != Primitive.Family.MUX) {
      return false;
    }
    boolean misplaced = (mux == Primitive.MUX_LOGICAL_LINK_1) != (link == 1);
    if (!assigned) {
      assigned = true;
      crossed = misplaced;
    }
    return count == 2 && misplaced != crossed;
  }

  /** Hands on what the slot last sought in a logical link was decoded as. */
  void deliver(int link, DwordKind kind, int dword) {
    if (assigned) {
      held(link).deliver(kind, dword, queue(crossed ? 1 - link : link), period());
    }
  }

  /** Takes the runs from a time on back from the fast path. */
  void leaveFastPath(long time) {
    fastPath = false;
    for (int link = 0; link < count; link++) {
      held(link).recallFrom(queue(link), time - shiftOf(link));
    }
  }

  /** Takes the fast path from a time on, unless a held run needs a look after that. */
  void tryFastPath(long time) {
    if (!fastPath && count > 0 && isSpentAt(time)) {
      dropHeld();
      fastPath = true;
    }
  }

  /** Forgets what is held: the fast path knows it, or it will never arrive. */
  void dropHeld() {
    held.forEach(HeldRuns::clear);
  }

  private boolean isSpentAt(long time) {
    for (int link = 0; link < count; link++) {
      if (!held(link).isSpentAt(time - shiftOf(link))) {
        return false;
      }
    }
    return true;
  }

  /** The next time on the wire at which a held run needs a look, or {@link Noise#NEVER}. */
  long nextDwordFrom(long time, boolean everyDword, Noise noise) {
    long next = Noise.NEVER;
    for (int link = 0; link < count; link++) {
      long dword = held(link).nextDwordFrom(time - shiftOf(link), everyDword, noise);
      // An off-grid run may start a slot early, and a look at that slot does no harm.
      next =
          dword == Noise.NEVER
              ? next
              : Math.min(next, dword + shiftOf(link) - (period() - physicalPeriod));
    }
    return next;
  }

  /** Ends at a time whatever the link layer was told to expect. */
  void cutAt(long time) {
    for (int link = 0; link < count; link++) {
      RunQueue queue = queue(link);
      queue.cutAt(time);
      Run last = queue.last();
      if (last.kind() == Run.Kind.STRETCH && last.dwordsBefore(time) < last.dwords()) {
        gap.setPrimitives(Primitive.ALIGN_0, 1);
        gap.setTiming(last.timeOf(last.dwordsBefore(time)), last.period(), 0);
        queue.add(gap);
      }
      held(link).interrupt();
    }
  }
}
