package org.sassim.testkit.launcher;

import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.testkit.tools.ToolBridge;

/** The second half of {@code sas tools}: runs a command against the domain of a script. */
record ToolsCommand(
    String script, List<String> command, boolean hostStatus, PrintStream out, PrintStream err) {
  private static final int FAILED = 1;

  /** As a shell exits when it cannot start a command. */
  private static final int CANNOT_RUN = 127;

  /** Returns the exit status. */
  int run(ScriptRunner finished) {
    out.flush();
    if (!(finished.variable("domain").orElse(null) instanceof Domain domain)) {
      err.println(
          script + ": sas tools needs a variable such as: Domain domain = Domain.create();");
      return FAILED;
    }
    if (domain.devices().stream().noneMatch(Initiator.class::isInstance)) {
      err.println(
          script
              + ": the tools need an initiator to send their requests; call domain.addInitiator");
      return FAILED;
    }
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
