package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A process that is killed if it stalls, and with the JVM. The end of its error output is kept. */
public final class Child {
  private static final int KEPT_BYTES = 2_000;
  private static final long NOT_WATCHED = Long.MIN_VALUE;

  private final Process process;
  private final Duration patience;
  private final Thread atExit = new Thread(this::destroy);
  private final Thread errorReader;
  private final ByteArrayOutputStream errors = new ByteArrayOutputStream();
  private volatile long watchedSince = NOT_WATCHED;
  private volatile boolean hasStalled;

  /** Starts it. Its error output is copied to a stream. */
  public Child(ProcessBuilder command, Duration patience, OutputStream errorCopy)
      throws IOException {
    this.patience = patience;
    this.process = command.start();
    Runtime.getRuntime().addShutdownHook(atExit);
    errorReader = daemon("errors", () -> readErrors(errorCopy));
    daemon("watchdog", this::watch);
  }

  public static Duration checkPatience(Duration time) {
    checkArgument(
        time.compareTo(Duration.ZERO) > 0 && time.toDays() <= 365,
        "patience is above zero and up to a year, not %s",
        time);
    return time;
  }

  public Process process() {
    return process;
  }

  /** From now until {@link #answered}, the process has its patience, and is then killed. */
  public void awaitAnswer() {
    watchedSince = System.nanoTime();
  }

  public void answered() {
    watchedSince = NOT_WATCHED;
  }

  /** Why it no longer answers, as the end of a sentence about it. It is gone afterwards. */
  public String fate() {
    boolean hasEnded = endsWithin(Duration.ofSeconds(2));
    kill();
    Uninterruptibles.joinUninterruptibly(errorReader, Duration.ofSeconds(2));
    int status = process.exitValue();
    String cause;
    if (hasStalled) {
      cause =
          "did not answer within " + patience.toMillis() / 1e3 + " s of real time, and was killed";
    } else if (!hasEnded) {
      cause = "closed its output";
    } else {
      // Java reports a signal as a shell does.
      cause =
          "ended with status " + status + (status > 128 ? " (signal " + (status - 128) + ")" : "");
    }
    synchronized (errors) {
      String last = errors.toString(StandardCharsets.UTF_8).strip();
      return last.isEmpty() ? cause : cause + ". It last wrote:\n" + last + "\n";
    }
  }

  /** Closes something once the process has ended, to free a thread that waits on it. */
  public void closeAtEnd(Closeable resource) {
    daemon(
        "end",
        () -> {
          process.onExit().join();
          try {
            resource.close();
          } catch (IOException expected) {
            // Nobody uses it any more.
          }
        });
  }

  /** Gives it some time to end by itself. */
  public void killAfter(Duration time) {
    endsWithin(time);
    kill();
  }

  public void kill() {
    destroy();
    process.onExit().join();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException expected) {
      // The JVM is on its way out already.
    }
  }

  /** Its descendants too, which would keep its pipes open. */
  private void destroy() {
    List<ProcessHandle> descendants =
        process.isAlive() ? process.descendants().toList() : List.of();
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  private void watch() {
    while (!endsWithin(Duration.ofMillis(100))) {
      long since = watchedSince;
      if (since != NOT_WATCHED && System.nanoTime() - since > patience.toNanos()) {
        hasStalled = true;
        destroy();
      }
    }
  }

  @CanIgnoreReturnValue
  private boolean endsWithin(Duration time) {
    try {
      return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return !process.isAlive();
    }
  }

  private void readErrors(OutputStream copy) {
    byte[] buffer = new byte[KEPT_BYTES];
    try (InputStream stream = process.getErrorStream()) {
      for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
        copy.write(buffer, 0, count);
        synchronized (errors) {
          byte[] before = errors.toByteArray();
          int kept = Math.min(before.length, KEPT_BYTES - count);
          errors.reset();
          errors.write(before, before.length - kept, kept);
          errors.write(buffer, 0, count);
        }
      }
    } catch (IOException expected) {
      // The process is gone.
    }
  }

  @CanIgnoreReturnValue
  private Thread daemon(String job, Runnable code) {
    Thread thread = new Thread(code, "sas-sim " + job + " of process " + process.pid());
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
