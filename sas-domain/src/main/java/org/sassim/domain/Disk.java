package org.sassim.domain;

import org.sassim.domain.scsi.DiskMedium;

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
}
