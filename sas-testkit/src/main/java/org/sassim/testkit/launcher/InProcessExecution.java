package org.sassim.testkit.launcher;

import java.lang.reflect.Method;
import java.util.Map;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;

/**
 * Runs every snippet on the calling thread. JShell's own local engine starts a thread for each
 * snippet and may wait for the threads that the snippet started, such as those of blocking models.
 */
final class InProcessExecution implements ExecutionControlProvider {
  @Override
  public String name() {
    return "sas";
  }

  @Override
  public ExecutionControl generate(ExecutionEnv env, Map<String, String> parameters) {
    return new DirectExecutionControl() {
      /** Only exit statuses are read. Formatting other values is slow and runs the user's code. */
      @Override
      protected String invoke(Method snippet) throws ReflectiveOperationException {
        return snippet.invoke(null) instanceof Integer value ? value.toString() : "";
      }
    };
  }
}
