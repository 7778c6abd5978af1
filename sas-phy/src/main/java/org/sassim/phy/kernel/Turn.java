package org.sassim.phy.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Code that waits for its turn. It lies in one list at a time: an operation's, and then {@link
 * Models}'.
 */
final class Turn {
  /** The ends of an operation that a callback is for. */
  enum Occasion {
    SUCCESS,
    FAILURE,
    ANY
  }

  final Site site;
  final Runnable code;
  final Occasion occasion;
  @Nullable Turn next;

  Turn(Site site, Runnable code, Occasion occasion) {
    this.site = site;
    this.code = code;
    this.occasion = occasion;
  }
}
