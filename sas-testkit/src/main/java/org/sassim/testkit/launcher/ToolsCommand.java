package org.sassim.testkit.launcher;

import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.sassim.domain.Domain;
import org.sassim.testkit.tools.ToolBridge;

/** The second half of {@code sas tools}: runs a command against the domain of a script. */
record ToolsCommand(List<String> command, boolean hostStatus, PrintStream err) {
  private static final int FAILED = 1;

  /** As a shell exits when it cannot start a command. */
  private static final int CANNOT_RUN = 127;

  /** Returns the exit status. */
  int run(Domain domain) {
    try (ToolBridge bridge = ToolBridge.open(domain)) {
      bridge.setReportsHostStatus(hostStatus);
      return runOn(bridge);
    } catch (IllegalStateException | UncheckedIOException failure) {
      err.println("sas: " + failure.getMessage());
      return FAILED;
    }
  }

  private int runOn(ToolBridge bridge) {
    try {
      return bridge.run(new ProcessBuilder(command).inheritIO());
    } catch (UncheckedIOException failure) {
      err.println("sas: " + failure.getMessage());
      return CANNOT_RUN;
    }
  }
}
