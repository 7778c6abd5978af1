package org.sassim.smp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Layout;

/** One immutable entry of the list in a response. */
public abstract class SmpDescriptor {
  private final Layout layout;
  private final byte[] bytes;

  SmpDescriptor(Layout layout, byte[] bytes) {
    this.layout = layout;
    this.bytes = bytes;
  }

  /** A copy of the descriptor's bytes. */
  public final byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof SmpDescriptor that
        && layout == that.layout
        && context() == that.context()
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public final String toString() {
    return layout.describe(bytes);
  }

  final byte[] fields() {
    return bytes;
  }

  /** What the rest of the response adds to the meaning of the bytes. */
  int context() {
    return 0;
  }
}
