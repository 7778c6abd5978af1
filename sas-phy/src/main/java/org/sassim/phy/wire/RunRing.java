package org.sassim.phy.wire;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;

/**
 * Copies of the runs on a link, oldest first. It holds their frames, and allocates only to grow.
 */
final class RunRing {
  /** Its size is a power of two. The place before the head is that of the run removed last. */
  private Run[] runs = {new Run(), new Run()};

  private int head;
  private int size;

  int size() {
    return size;
  }

  /** Index -1 is the run that was removed last, whose frame is held until the next is. */
  Run get(int index) {
    return runs[(head + index) & (runs.length - 1)];
  }

  /** The run that was added last, even if it has been removed from the front. */
  Run last() {
    return get(size - 1);
  }

  boolean hasAnyFrom(long time) {
    return size > 0 && last().start() >= time;
  }

  void add(Run run) {
    openPlace(size).copyFrom(run);
    run.retainFrame();
  }

  /** Makes a run's followers the next runs, as far as no other begins by then. */
  void unfold(int index) {
    Run head = get(index);
    int count = head.followers();
    head.dropFollowers();
    for (int number = 0; number < count; number++) {
      int place = index + 1 + number;
      if (place < size && get(place).start() <= head.timeOf(head.dwords() + number)) {
        return;
      }
      openPlace(place).setFollowerOf(head, number);
    }
  }

  /** The run stays valid until the next call. */
  @CanIgnoreReturnValue
  Run removeFirst() {
    get(-1).releaseFrame();
    head = (head + 1) & (runs.length - 1);
    size--;
    return get(-1);
  }

  void removeLast() {
    get(--size).releaseFrame();
  }

  /** Takes the copies that were to begin at or after a time off a last run of primitives. */
  void shortenSequenceAt(long time) {
    Run last = last();
    if (size > 0 && last.kind() == Run.Kind.PRIMITIVES) {
      last.setPrimitives(last.primitive(), last.dwordsBefore(time));
    }
  }

  /** Moves the runs from an index on one further, and returns the one to be overwritten. */
  private Run openPlace(int index) {
    if (size == runs.length - 1) {
      grow();
    }
    for (int place = size++; place > index; place--) {
      get(place).copyFrom(get(place - 1));
    }
    return get(index);
  }

  private void grow() {
    Run[] larger = new Run[2 * runs.length];
    Arrays.setAll(larger, index -> index <= size ? get(index - 1) : new Run());
    runs = larger;
    head = 1;
  }
}
