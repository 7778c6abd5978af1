package org.sassim.phy.signal;

import com.google.common.primitives.ImmutableIntArray;
import org.sassim.phy.Primitive;

/**
 * A few dwords over and over, as they are.
 *
 * @param controls the positions of the dwords that begin with a control character
 */
public record RepeatedDwords(String name, ImmutableIntArray dwords, ImmutableIntArray controls)
    implements DwordPattern {
  public static final RepeatedDwords ALIGN_0 = of(Primitive.ALIGN_0);
  public static final RepeatedDwords ALIGN_1 = of(Primitive.ALIGN_1);

  /** What a SATA host sends until it has locked (6.7.2.2). */
  public static final RepeatedDwords D10_2 =
      new RepeatedDwords("D10.2", ImmutableIntArray.of(0x4A4A4A4A), ImmutableIntArray.of());

  /** The multiplexing sequence is three rounds of this (6.7.4.3). */
  public static final RepeatedDwords MUX =
      new RepeatedDwords(
          "the multiplexing sequence",
          ImmutableIntArray.of(
              Primitive.MUX_LOGICAL_LINK_0.code(), Primitive.MUX_LOGICAL_LINK_1.code()),
          ImmutableIntArray.of(0, 1));

  private static RepeatedDwords of(Primitive primitive) {
    return new RepeatedDwords(
        primitive.toString(), ImmutableIntArray.of(primitive.code()), ImmutableIntArray.of(0));
  }

  @Override
  public int dword(long index) {
    return dwords.get((int) (index % dwords.length()));
  }

  @Override
  public boolean isControl(long index) {
    return controls.contains((int) (index % dwords.length()));
  }

  @Override
  public String toString() {
    return name;
  }
}
