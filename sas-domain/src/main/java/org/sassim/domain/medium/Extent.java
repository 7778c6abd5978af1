package org.sassim.domain.medium;

/** Blocks that one command reads or writes. */
public record Extent(long block, long blocks, boolean isWrite) {
  long end() {
    return block + blocks;
  }
}
