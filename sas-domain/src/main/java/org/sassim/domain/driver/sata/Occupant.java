package org.sassim.domain.driver.sata;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.transport.ata.IdentifyData;

/**
 * Which disk is in a slot. A bridge keeps its address whatever happens behind it, so only IDENTIFY
 * DEVICE tells, and each sign of a change puts the answer in doubt. Times are marks, which count
 * the signs of all slots.
 */
final class Occupant {
  /** What tells one disk from another. */
  private record Identity(SasAddress name, String serialNumber, long blocks, int blockSize) {}

  private static final Failure REPLACED =
      Failure.of(Failure.Kind.REPLACED, "another disk has taken the place of the one it was for");

  private @Nullable Identity identity;

  /** Whether a disk may have left that was never identified, so that any is taken for another. */
  private boolean lostAStranger;

  private boolean inDoubt;
  private long lastSign;
  private long replacedAt;

  /** Something has happened that a swap of the disk would cause. */
  void sign(long mark) {
    lastSign = mark;
    inDoubt = identity != null || lostAStranger;
  }

  /** The link of a disk that was there has gone down. */
  void lost(long mark) {
    lostAStranger |= identity == null;
    sign(mark);
  }

  /** A command goes to whichever disk is there, without a look. */
  void usedUnseen() {
    if (inDoubt) {
      identity = null;
      lostAStranger = true;
    }
  }

  void identified(Optional<IdentifyData> data) {
    Identity found =
        data.map(
                disk ->
                    new Identity(
                        disk.worldWideName(), disk.serialNumber(), disk.blocks(), disk.blockSize()))
            .orElse(null);
    if (inDoubt && (identity == null || !identity.equals(found))) {
      replacedAt = lastSign;
    }
    identity = found;
    lostAStranger = false;
    inDoubt = false;
  }

  long lastSign() {
    return lastSign;
  }

  /** Commands with a lower mark must wait until the disk has been identified. */
  long doubtedBefore() {
    return inDoubt ? lastSign : 0;
  }

  /** Commands with a lower mark were meant for a former disk. */
  long replacedAt() {
    return replacedAt;
  }

  static Failure replaced() {
    return REPLACED;
  }
}
