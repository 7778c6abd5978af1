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
    if (size == runs.length - 1) {
      grow();
    }
    get(size++).copyFrom(run);
    run.retainFrame();
  }

  /** Makes the SATA_CONT that is folded into a run the next run, unless that begins no later. */
  void unfoldContOf(int index) {
    Run cont = new Run();
    get(index).unfoldCont(cont);
    if (index + 1 == size || get(index + 1).start() > cont.start()) {
      add(cont);
      for (int place = size - 1; place > index + 1; place--) {
        get(place).copyFrom(get(place - 1));
      }
      get(index + 1).copyFrom(cont);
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

  private void grow() {
    Run[] larger = new Run[2 * runs.length];
    Arrays.setAll(larger, index -> index <= size ? get(index - 1) : new Run());
    runs = larger;
    head = 1;
  }
}
