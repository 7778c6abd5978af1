package org.sassim.smp;

import com.google.common.collect.ImmutableList;

/**
 * The four copies that a zoning expander keeps of its settings, as REPORT TYPE codes them (table
 * 257).
 */
public enum ZoneValues {
  /** What is enforced. */
  CURRENT,
  /** What the zone manager has loaded, and the activate step makes current. */
  SHADOW,
  /** What becomes current after power on and after reduced functionality. */
  SAVED,
  /** What the expander was made with. */
  DEFAULT;

  private static final ImmutableList<ZoneValues> BY_CODE = ImmutableList.copyOf(values());

  /** The constant for a code from 0 to 3. */
  public static ZoneValues ofCode(int code) {
    return BY_CODE.get(code);
  }

  /** The value of a REPORT TYPE field. */
  public int code() {
    return BY_CODE.indexOf(this);
  }
}
