package org.sassim.port;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.AbstractList;
import org.jspecify.annotations.Nullable;

/**
 * The Tx Frame messages of one nexus, oldest first. Thousands of commands may wait here, so it
 * counts what PL_OC looks for, and a search for what is not there is free.
 */
final class WaitingFrames extends AbstractList<FrameRequest> {
  /** A ring, whose length is a power of two. */
  private @Nullable FrameRequest[] ring = new FrameRequest[2];

  /** How many frames have each tag, modulo the length of the ring. */
  private int[] tags = new int[2];

  private int head;
  private int size;
  private int fences;
  private int dataFrames;

  /** False if at most one frame has this tag. */
  boolean mayRepeat(int tag) {
    return tags[tag & (tags.length - 1)] > 1;
  }

  boolean hasFence() {
    return fences > 0;
  }

  /**
   * The index of the oldest DATA frame with this tag, or -1. DATA follows commands, so it looks
   * from the end.
   */
  int indexOfData(int tag) {
    int oldest = -1;
    for (int i = size - 1, left = dataFrames; left > 0; i--) {
      FrameRequest frame = get(i);
      if (!frame.isInterlocked()) {
        oldest = frame.tag() == tag ? i : oldest;
        left--;
      }
    }
    return oldest;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public FrameRequest get(int index) {
    return requireNonNull(ring[slot(index)]);
  }

  @Override
  public void add(int index, FrameRequest frame) {
    if (size == ring.length) {
      ring = toArray(new FrameRequest[2 * size]);
      head = 0;
      tags = new int[ring.length];
      forEach(waiting -> tags[waiting.tag() & (tags.length - 1)]++);
    }
    if (index == 0) {
      head = slot(-1);
    } else {
      checkArgument(index == size, "a frame goes first or last");
    }
    ring[slot(index)] = frame;
    count(frame, 1);
  }

  /** Closes the gap from the nearer end. */
  @Override
  @CanIgnoreReturnValue
  public FrameRequest remove(int index) {
    FrameRequest frame = get(index);
    int end = index < size / 2 ? 0 : size - 1;
    int step = Integer.signum(end - index);
    for (int i = index; i != end; i += step) {
      ring[slot(i)] = ring[slot(i + step)];
    }
    ring[slot(end)] = null;
    head = slot(end == 0 ? 1 : 0);
    count(frame, -1);
    return frame;
  }

  private int slot(int index) {
    return (head + index) & (ring.length - 1);
  }

  private void count(FrameRequest frame, int change) {
    size += change;
    tags[frame.tag() & (tags.length - 1)] += change;
    fences += frame.isFence() ? change : 0;
    dataFrames += frame.isInterlocked() ? 0 : change;
  }
}
