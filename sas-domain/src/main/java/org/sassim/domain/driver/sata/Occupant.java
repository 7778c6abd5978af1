package org.sassim.domain.driver.sata;

import java.util.Optional;
import java.util.function.LongSupplier;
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

  private static final Failure MAYBE_REPLACED =
      Failure.of(
          Failure.Kind.MAYBE_REPLACED,
          "another disk may have taken the place of the one it was for");

  private @Nullable Identity identity;

  /** Whether a disk may have left that was never identified, so that any is taken for another. */
  private boolean lostAStranger;

  /** Whether a sign has come since the last look, or there has been no look. */
  private boolean inDoubt = true;

  private long lastSign;
  private long replacedAt;

  /** It is unknown which disk a command with a lower mark was for, whichever is found now. */
  private long unknownBefore;

  /** Any of the signs so far may have been for this slot. */
  Occupant(long mark) {
    sign(mark);
  }

  /** Something has happened that a swap of the disk would cause. */
  void sign(long mark) {
    if (identity == null) {
      unknownBefore = mark;
    }
    lastSign = mark;
    inDoubt = true;
  }

  /** The slot is out of sight, so another disk may come and go unseen. */
  void outOfSight(long mark) {
    unknownBefore = mark;
    sign(mark);
  }

  /** The link of a disk that was there has gone down. */
  void lost(long mark) {
    lostAStranger |= identity == null;
    outOfSight(mark);
  }

  /** A command goes to whichever disk is there, without a look. */
  void usedUnseen() {
    if (inDoubt && identity != null) {
      identity = null;
      lostAStranger = true;
    }
  }

  /** Takes a way to draw a mark that is later than every command so far. */
  void identified(Optional<IdentifyData> data, LongSupplier nextMark) {
    Identity found =
        data.map(
                disk ->
                    new Identity(
                        disk.worldWideName(), disk.serialNumber(), disk.blocks(), disk.blockSize()))
            .orElse(null);
    boolean differs = identity == null ? lostAStranger : !identity.equals(found);
    if (differs && (inDoubt || found != null)) {
      replacedAt = lastSign;
      // The last sign may have had another cause, and the swap may have come later.
      unknownBefore = nextMark.getAsLong();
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

  /** Why a command that was submitted at this mark must not go out. */
  Optional<Failure> obstacleTo(long mark) {
    if (mark < replacedAt) {
      return Optional.of(REPLACED);
    }
    return mark < unknownBefore ? Optional.of(MAYBE_REPLACED) : Optional.empty();
  }
}
