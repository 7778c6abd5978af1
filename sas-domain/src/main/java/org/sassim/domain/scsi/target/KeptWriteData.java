package org.sassim.domain.scsi.target;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The write data that models have taken from one command, which the initiator will not send again.
 * It is the very arrays that they were given, so the next device server sees what they changed.
 */
final class KeptWriteData {
  private final Deque<ByteBuffer> taken = new ArrayDeque<>();
  private final Deque<ByteBuffer> toReplay = new ArrayDeque<>();

  void add(byte[] piece) {
    taken.add(ByteBuffer.wrap(piece));
  }

  /** Puts all that was taken in front of what is still to be replayed. */
  void rewind() {
    while (!taken.isEmpty()) {
      toReplay.addFirst(taken.removeLast());
    }
  }

  /** Fills as much of an array as it can, and returns how much that is. */
  int replayInto(byte[] data) {
    int filled = 0;
    while (filled < data.length && !toReplay.isEmpty()) {
      ByteBuffer piece = toReplay.getFirst();
      int length = Math.min(piece.remaining(), data.length - filled);
      piece.get(data, filled, length);
      filled += length;
      if (!piece.hasRemaining()) {
        toReplay.removeFirst();
      }
    }
    return filled;
  }
}
