package org.sassim.testkit.launcher;

/** A script could not be read, did not compile or threw. The message is the whole report. */
final class ScriptException extends Exception {
  ScriptException(String report) {
    super(report);
  }
}
