package org.sassim.testkit.launcher;

import java.lang.reflect.Method;
import java.util.Map;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/**
 * Runs every snippet on the calling thread. JShell's own local engine starts a thread for each
 * snippet and may wait for the threads that the snippet started, such as those of blocking models.
 */
final class InProcessExecution implements ExecutionControlProvider {
  private @Nullable Object lastValue;

  /** What the last snippet yielded, as the object itself. */
  @Nullable Object lastValue() {
    return lastValue;
  }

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
        lastValue = snippet.invoke(null);
        return lastValue instanceof Integer value ? value.toString() : "";
      }
    };
  }
}
