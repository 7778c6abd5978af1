package org.sassim.testkit.tools;

/**
 * How a command ended, and what it printed.
 *
 * @param status its exit status; smp_utils exits with the function result
 * @param out its standard output, read as UTF-8
 * @param err its standard error, with the protocol's reason for each request that failed
 */
public record ToolOutput(int status, String out, String err) {
  /** Both streams, and the status unless it is zero. */
  @Override
  public String toString() {
    return out + err + (status == 0 ? "" : "exit status " + status);
  }
}
