package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.Cure;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.domain.scsi.health.Health;
import org.sassim.phy.kernel.Ticks;

/** A device that stores blocks. */
public abstract sealed class Disk extends Device permits SasDisk, SataDisk {
  Disk(Domain domain, String name) {
    super(domain, name);
  }

  /** The number of blocks; in each logical unit, if there are several. */
  public abstract long blocks();

  /** The size of a block in bytes. */
  public abstract int blockSize();

  /** Its blocks, to preload or inspect; those of LUN 0, if there are several. */
  public abstract DiskMedium medium();

  /** Makes a block unreadable until it is written; one of LUN 0, if there are several. */
  public abstract void damageBlock(long block);

  /**
   * A fault of real disks: each read and write that begins from now on takes so much longer. Zero
   * ends it.
   */
  public final void setExtraLatency(Duration latency) {
    long ticks = Ticks.of(latency);
    media().forEach(medium -> medium.setExtraLatency(ticks));
    noteFault(ticks > 0, "the medium takes %s longer", Ticks.inSeconds(ticks));
  }

  /**
   * Makes the disk fail from now on: its links stay up and it acknowledges frames, but it ends no
   * command, and answers no task management function and no SRST, until it gets the cure.
   */
  public abstract void stopAnswering(Cure cure);

  /** Ends a failure without a reset. The commands that the disk still holds go on. */
  public abstract void resumeAnswering();

  /** False from {@link #stopAnswering} until the cure. */
  public abstract boolean isAnswering();

  /** Makes the disk predict its own failure, or take that back. It goes on working. */
  public abstract void setFailurePredicted(boolean predicted);

  /** What its sensor reads, from 0 to 254; at first 30. */
  public abstract void setTemperature(int celsius);

  final void checkTemperature(int celsius) {
    checkArgument(
        celsius >= 0 && celsius <= Health.HOTTEST,
        "%s reports 0 to %s degrees Celsius, not %s",
        this,
        Health.HOTTEST,
        celsius);
  }

  /** The medium of each logical unit. */
  abstract List<Medium> media();
}
