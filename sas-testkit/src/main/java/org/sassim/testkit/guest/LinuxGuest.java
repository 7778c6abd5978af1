package org.sassim.testkit.guest;

import static com.google.common.base.Preconditions.checkState;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.linux.Guest;
import org.sassim.testkit.tools.ToolOutput;

/**
 * Linux under QEMU, with initiators of a domain as its SAS adapters. Its clock is the domain's: it
 * runs whenever the domain does, and a run repeats from its seed.
 *
 * <pre>{@code
 * try (LinuxGuest linux = LinuxGuest.boot(host)) {
 *   System.out.print(linux.run("lsscsi -t"));
 * }
 * }</pre>
 *
 * <p>It needs Debian on x86-64 with gcc and make. The first use fetches a kernel and QEMU into the
 * user's cache. A BUG, an oops or a panic of the kernel comes out of the running domain as a {@link
 * ModelException}, with its text.
 */
public final class LinuxGuest implements AutoCloseable {
  private static final int MOST_OUTPUT_BYTES = 64 << 20;

  private final Guest guest;

  private LinuxGuest(Guest guest) {
    this.guest = guest;
  }

  /**
   * Switches an initiator off and on again with Linux as its driver, and runs the domain until
   * Linux has discovered it. The other devices should have power by now.
   */
  public static LinuxGuest boot(Initiator adapter) {
    return boot(adapter, options -> {});
  }

  /** Like {@link #boot(Initiator)}, with options. */
  public static LinuxGuest boot(Initiator adapter, Consumer<LinuxOptions> options) {
    LinuxOptions chosen = new LinuxOptions(adapter);
    options.accept(chosen);
    return new LinuxGuest(Guest.boot(chosen.settings));
  }

  /** Runs a shell's command line to its end, within the domain's limits of time. */
  @CanIgnoreReturnValue
  public ToolOutput run(String command) {
    return start(command).await();
  }

  /**
   * Starts a command line once those before it have ended, so that you can run the domain and break
   * it meanwhile. Each has a shell of its own, and may print up to 64 MiB.
   */
  public Pending<ToolOutput> start(String command) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Guest.Output output =
        (isError, bytes) -> {
          checkState(
              out.size() + err.size() < MOST_OUTPUT_BYTES, "%s has printed over 64 MiB", command);
          (isError ? err : out).writeBytes(bytes);
        };
    return guest
        .start(command, output)
        .map(
            status ->
                new ToolOutput(
                    status,
                    out.toString(StandardCharsets.UTF_8),
                    err.toString(StandardCharsets.UTF_8)));
  }

  /**
   * Runs the domain until no link has changed for half a second, and Linux has probed all that it
   * found. The guest's command {@code sassim-settle} does the same.
   */
  public void settle() {
    run("sassim-settle");
  }

  /** The kernel's log. */
  public String dmesg() {
    return run("dmesg").out();
  }

  /** The warnings and errors on the kernel's console so far. It can be read after a crash too. */
  public String console() {
    return guest.console();
  }

  /**
   * Cuts the power of the guest and its initiators, which get their own drivers back. A power off
   * of any of them, or the close of the domain, also ends the guest.
   */
  @Override
  public void close() {
    guest.close();
  }
}
