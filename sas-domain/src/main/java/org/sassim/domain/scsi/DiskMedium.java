package org.sassim.domain.scsi;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * The blocks of a SATA disk, or of one logical unit of a SAS disk, for tests and device servers. A
 * call takes no simulated time, puts nothing on the wire, and works with the power off. A range
 * that is not on the medium is an {@link IllegalArgumentException}. Only the library implements
 * this.
 */
public interface DiskMedium {
  /** The number of blocks. */
  long blocks();

  /** The size of a block in bytes. */
  int blockSize();

  /** A copy of up to 256 MiB. It gives the content of bad blocks too. */
  byte[] read(long block, long blocks);

  /** Stores a copy of whole blocks, which mends the bad ones among them. */
  void write(long block, byte[] data);

  /**
   * Replaces all content with that of a raw image, and zeros behind it. Bad blocks stay bad.
   *
   * <p>The file is read as its blocks are needed, so an image of any size costs no time or memory,
   * and it must stay as it is while the disk is in use. It is never written.
   *
   * @throws IllegalArgumentException if it is larger than the medium, or is no regular file
   * @throws UncheckedIOException if it cannot be read
   */
  void load(Path image);

  /** Makes a block unreadable for hosts until it is written. */
  void damage(long block);

  /** Makes a damaged block readable again, with what it held. */
  void repair(long block);

  /** The first block of a range that hosts cannot read, if there is one. */
  OptionalLong firstBadBlock(long block, long blocks);
}
