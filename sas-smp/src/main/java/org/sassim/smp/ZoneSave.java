package org.sassim.smp;

import com.google.common.collect.ImmutableList;

/**
 * Whether a request changes the saved value (table 304). The other value that it can change is the
 * shadow value, or for the password the current one.
 */
public enum ZoneSave {
  /** Changes only the other value. */
  NO,
  /** Changes only the saved value, and is refused if there is none. */
  ONLY,
  /** Changes the other value, and the saved value if there is one. */
  IF_SUPPORTED,
  /** Changes both, and is refused if there is no saved value. */
  ALSO;

  private static final ImmutableList<ZoneSave> BY_CODE = ImmutableList.copyOf(values());

  /** The constant for a code from 0 to 3. */
  public static ZoneSave ofCode(int code) {
    return BY_CODE.get(code);
  }

  /** The value of a SAVE field. */
  public int code() {
    return BY_CODE.indexOf(this);
  }
}
