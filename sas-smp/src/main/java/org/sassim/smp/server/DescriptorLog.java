package org.sassim.smp.server;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The latest descriptors of a kind, numbered from 0001h to FFFFh and round again.
 * Self-configuration statuses (10.4.3.6) and phy events (4.11) are kept this way.
 */
public final class DescriptorLog<T> {
  private static final int INDEXES = 0xFFFF;

  private final int capacity;
  private final Deque<T> descriptors = new ArrayDeque<>();
  private int lastIndex;

  /** Descriptors with consecutive indexes; the index is zero if there are none. */
  public record Page<T>(int startingIndex, List<T> descriptors) {}

  public DescriptorLog(int capacity) {
    checkArgument(
        capacity > 0 && capacity <= INDEXES, "a log cannot hold %s descriptors", capacity);
    this.capacity = capacity;
  }

  /** Records a descriptor under the next index; a full log forgets its oldest. */
  public void add(T descriptor) {
    if (descriptors.size() == capacity) {
      descriptors.removeFirst();
    }
    descriptors.addLast(descriptor);
    lastIndex = lastIndex % INDEXES + 1;
  }

  /** Returns to the state at power on. */
  public void clear() {
    descriptors.clear();
    lastIndex = 0;
  }

  public int capacity() {
    return capacity;
  }

  public int size() {
    return descriptors.size();
  }

  /** The index of the newest descriptor; zero before the first. */
  public int lastIndex() {
    return lastIndex;
  }

  /** The newest descriptor that passes a test. */
  public Optional<T> newest(Predicate<T> test) {
    return descriptors.isEmpty()
        ? Optional.empty()
        : descriptors.stream().filter(test).reduce((older, newer) -> newer);
  }

  /**
   * Up to {@code limit} descriptors from an index on. Index zero asks for none. From an index that
   * holds nothing, the next one that does is that of the oldest descriptor.
   */
  public Page<T> from(int index, int limit) {
    if (index == 0 || descriptors.isEmpty()) {
      return new Page<>(0, List.of());
    }
    int oldest = Math.floorMod(lastIndex - size(), INDEXES) + 1;
    int offset = Math.floorMod(index - oldest, INDEXES);
    boolean held = offset < size();
    return new Page<>(
        held ? index : oldest, descriptors.stream().skip(held ? offset : 0).limit(limit).toList());
  }
}
