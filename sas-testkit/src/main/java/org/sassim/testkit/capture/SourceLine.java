package org.sassim.testkit.capture;

/**
 * A line of a capture.
 *
 * @param order rises through all files, for what is named in the order of its appearance
 */
record SourceLine(String file, int line, long order) {
  IllegalArgumentException error(String cause) {
    return new IllegalArgumentException(this + ": " + cause);
  }

  /** The error for two lines that cannot both be true. */
  IllegalArgumentException contradicts(SourceLine other, String cause) {
    return error("contradicts " + other + ": " + cause);
  }

  @Override
  public String toString() {
    return file + ":" + line;
  }
}
