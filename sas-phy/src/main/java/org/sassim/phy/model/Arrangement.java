package org.sassim.phy.model;

/**
 * Something that firmware has asked for, and that stays in force until it is cancelled or the
 * device loses power. Only the library implements this interface.
 */
public interface Arrangement {
  /** Ends it, if it has not ended. None of its callbacks runs after this. */
  void cancel();
}
