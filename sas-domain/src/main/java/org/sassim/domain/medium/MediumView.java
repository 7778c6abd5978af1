package org.sassim.domain.medium;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.transport.scsi.ScsiRequest;

/** A medium as users see it. It checks their arguments, and names the owner in its errors. */
public final class MediumView implements DiskMedium {
  private final Object owner;
  private final Medium medium;

  public MediumView(Object owner, Medium medium) {
    this.owner = owner;
    this.medium = medium;
  }

  @Override
  public long blocks() {
    return medium.blocks();
  }

  @Override
  public int blockSize() {
    return medium.blockSize();
  }

  @Override
  public byte[] read(long block, long blocks) {
    checkRange(block, blocks);
    long bytes = blocks * blockSize();
    checkArgument(
        bytes <= ScsiRequest.MAX_DATA_LENGTH,
        "%s blocks of %s are more than 256 MiB; read fewer at a time",
        blocks,
        owner);
    byte[] data = new byte[(int) bytes];
    medium.read(block, 0, data, 0, data.length);
    return data;
  }

  @Override
  public void write(long block, byte[] data) {
    checkArgument(
        data.length % blockSize() == 0,
        "%s has blocks of %s bytes, and %s bytes are not whole blocks",
        owner,
        blockSize(),
        data.length);
    checkRange(block, data.length / blockSize());
    medium.write(block, data, 0, data.length / blockSize());
  }

  @Override
  public void load(Path image) {
    ImageFile file = new ImageFile(image);
    checkArgument(
        file.size() <= blocks() * blockSize(),
        "the image %s has %s bytes, but %s holds only %s; choose a larger capacity",
        image,
        file.size(),
        owner,
        blocks() * blockSize());
    medium.load(file);
  }

  @Override
  public void damage(long block) {
    checkRange(block, 1);
    medium.damage(block);
  }

  @Override
  public void repair(long block) {
    checkRange(block, 1);
    medium.repair(block);
  }

  @Override
  public OptionalLong firstBadBlock(long block, long blocks) {
    checkRange(block, blocks);
    long bad = medium.firstBadBlock(block, blocks);
    return bad == Medium.NO_BLOCK ? OptionalLong.empty() : OptionalLong.of(bad);
  }

  @Override
  public String toString() {
    return "the medium of " + owner + ", " + blocks() + " blocks of " + blockSize() + " bytes";
  }

  private void checkRange(long block, long count) {
    checkArgument(count >= 0, "a range of %s cannot have %s blocks", owner, count);
    checkArgument(
        medium.holds(block, count),
        "%s has no block %s; its blocks are 0 to %s",
        owner,
        medium.holds(block, 1) ? blocks() : block,
        blocks() - 1);
  }
}
