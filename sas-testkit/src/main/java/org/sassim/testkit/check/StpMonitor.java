package org.sassim.testkit.check;

import org.sassim.phy.Primitive;

/** An STP connection carries SATA's primitives and no others (7.2.2). */
final class StpMonitor implements ConnectionMonitor {
  /** K28.3, with which every SATA primitive begins. */
  private static final int SATA_FIRST_CHARACTER = 0x7C;

  static boolean isSata(Primitive primitive) {
    return primitive.code() >>> 24 == SATA_FIRST_CHARACTER;
  }

  @Override
  public boolean allows(Primitive primitive) {
    return isSata(primitive);
  }
}
