package org.sassim.domain.medium;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that cost memory only where something other than zeros was written. Pages hang in a radix
 * tree, which a read walks without allocating; a map would box every key. Where there is no page,
 * an image file may show through.
 */
public final class SparseStore {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;
  private static final int NODE_BITS = 6;
  private static final int NODE_SLOTS = 1 << NODE_BITS;

  private final long size;

  /** How far to shift a position for its slot in the root. */
  private final int rootShift;

  private @Nullable Object @Nullable [] root;
  private long pages;
  private @Nullable ImageFile image;

  /** The page last found, since the next access is most often to the same one. */
  private byte @Nullable [] recentPage;

  private long recentPageNumber;

  /** A store of {@code size} zeros. */
  public SparseStore(long size) {
    checkArgument(size > 0, "a store needs at least one byte, not %s", size);
    this.size = size;
    int pageNumberBits = Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(size - 1) - PAGE_BITS);
    this.rootShift = PAGE_BITS + (pageNumberBits - 1) / NODE_BITS * NODE_BITS;
  }

  /** Copies bytes out of the store. */
  public void read(long position, byte[] into, int at, int length) {
    Objects.checkFromToIndex(position, position + length, size);
    for (int done = 0; done < length; ) {
      int inPage = (int) (position + done) & (PAGE_BYTES - 1);
      int count = Math.min(length - done, PAGE_BYTES - inPage);
      byte[] page = find(position + done);
      if (page != null) {
        System.arraycopy(page, inPage, into, at + done, count);
      } else if (image != null) {
        image.read(position + done, into, at + done, count);
      } else {
        Arrays.fill(into, at + done, at + done + count, (byte) 0);
      }
      done += count;
    }
  }

  /** Copies bytes into the store. */
  public void write(long position, byte[] from, int at, int length) {
    Objects.checkFromToIndex(position, position + length, size);
    for (int done = 0; done < length; ) {
      int inPage = (int) (position + done) & (PAGE_BYTES - 1);
      int count = Math.min(length - done, PAGE_BYTES - inPage);
      byte[] page = find(position + done);
      if (page == null) {
        page = addIfChanged(position + done, from, at + done, count);
      }
      if (page != null) {
        System.arraycopy(from, at + done, page, inPage, count);
      }
      done += count;
    }
  }

  /** Drops all that was written, and takes its content from an image, if there is one. */
  void load(@Nullable ImageFile newImage) {
    image = newImage;
    root = null;
    recentPage = null;
    pages = 0;
  }

  boolean hasImage() {
    return image != null;
  }

  /** The size of the pages that hold data. */
  public long allocatedBytes() {
    return pages * PAGE_BYTES;
  }

  private byte @Nullable [] find(long position) {
    if (recentPage == null || position >>> PAGE_BITS != recentPageNumber) {
      Object node = root;
      for (int shift = rootShift; shift >= PAGE_BITS && node != null; shift -= NODE_BITS) {
        node = ((Object[]) node)[slot(position, shift)];
      }
      recentPage = (byte[]) node;
      recentPageNumber = position >>> PAGE_BITS;
    }
    return recentPage;
  }

  /** Makes the page for bytes that are about to be written, unless they read so already. */
  private byte @Nullable [] addIfChanged(long position, byte[] from, int at, int length) {
    if (image == null) {
      return isZero(from, at, length) ? null : add(position, new byte[PAGE_BYTES]);
    }
    int inPage = (int) position & (PAGE_BYTES - 1);
    byte[] page = new byte[PAGE_BYTES];
    image.read(position - inPage, page, 0, PAGE_BYTES);
    return Arrays.equals(page, inPage, inPage + length, from, at, at + length)
        ? null
        : add(position, page);
  }

  private byte[] add(long position, byte[] page) {
    if (root == null) {
      root = new Object[NODE_SLOTS];
    }
    @Nullable Object[] node = root;
    for (int shift = rootShift; shift > PAGE_BITS; shift -= NODE_BITS) {
      Object child = node[slot(position, shift)];
      if (child == null) {
        child = new Object[NODE_SLOTS];
        node[slot(position, shift)] = child;
      }
      node = (Object[]) child;
    }
    node[slot(position, PAGE_BITS)] = page;
    pages++;
    return page;
  }

  private static int slot(long position, int shift) {
    return (int) (position >>> shift) & (NODE_SLOTS - 1);
  }

  private static boolean isZero(byte[] bytes, int at, int length) {
    for (int i = at; i < at + length; i++) {
      if (bytes[i] != 0) {
        return false;
      }
    }
    return true;
  }
}
