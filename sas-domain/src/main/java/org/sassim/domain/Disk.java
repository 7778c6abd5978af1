package org.sassim.domain;

/** A device that stores blocks. */
public abstract sealed class Disk extends Device permits SasDisk, SataDisk {
  Disk(Domain domain, String name) {
    super(domain, name);
  }

  /** The number of blocks; in each logical unit, if there are several. */
  public abstract long blocks();

  /** The size of a block in bytes. */
  public abstract int blockSize();

  /** Makes a block unreadable until it is written; one of LUN 0, if there are several. */
  public abstract void damageBlock(long block);
}
