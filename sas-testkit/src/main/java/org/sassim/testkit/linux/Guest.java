package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.testkit.remote.Session;

/** Linux as the driver of some initiators, and the commands that it runs, one after the other. */
public final class Guest implements AutoCloseable {
  private static final int MOST_ADAPTERS = 16;

  /** libsas keeps a port's phys in 32 bits. */
  private static final int MOST_PHYS = 32;

  // The streams, as the guest's init names them.
  private static final int COMMAND = 0;
  private static final int OUT = 1;
  private static final int ERR = 2;
  private static final int STATUS = 3;
  private static final int WANTED = 4;
  private static final int ARCHIVE = 5;

  /** Takes what a command prints, as it does so. */
  public interface Output {
    void printed(boolean isError, byte[] bytes);
  }

  private record Command(Output output, Promise<Integer> status) {}

  private final List<Initiator> adapters;
  private final Domain domain;
  private final Userland userland;
  private final Qemu qemu;
  private final Session session;
  private final Deque<Command> commands = new ArrayDeque<>();

  private Guest(GuestSettings settings, GuestImage image) {
    adapters = List.copyOf(settings.adapters);
    domain = adapters.get(0).domain();
    userland = image.userland();
    qemu = new Qemu(image, settings, domain.seed());
    session = new Session(qemu, adapters.size(), this::received);
  }

  /** Switches its initiators off and on again, and returns when Linux has discovered the domain. */
  public static Guest boot(GuestSettings settings) {
    checkAdapters(settings.adapters);
    Guest guest;
    try {
      guest = new Guest(settings, GuestImage.of(settings));
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot prepare a Linux guest: " + cause, cause);
    }
    try {
      guest.adapters.forEach(Initiator::powerOff);
      guest.adapters.forEach(guest::takeOver);
      guest.start("sassim-settle", (isError, bytes) -> {}).await();
      return guest;
    } catch (RuntimeException failure) {
      guest.session.close();
      throw failure;
    }
  }

  public Domain domain() {
    return domain;
  }

  /** Yields the exit status of a shell's command line. */
  public Pending<Integer> start(String line, Output output) {
    session.sendStream(COMMAND, line.getBytes(StandardCharsets.UTF_8));
    Promise<Integer> status = domain.scheduler().promise(() -> "the guest's command " + line);
    commands.add(new Command(output, status));
    return status.pending();
  }

  public String console() {
    return qemu.console().map(KernelConsole::text).orElse("");
  }

  /** Switches its initiators off. They have their own drivers again at their next power on. */
  @Override
  public void close() {
    if (!session.isClosed()) {
      adapters.forEach(Initiator::powerOff);
      checkNoCrash();
    }
  }

  private static void checkAdapters(List<Initiator> adapters) {
    checkArgument(
        adapters.size() <= MOST_ADAPTERS, "a guest has at most %s adapters", MOST_ADAPTERS);
    for (Initiator adapter : adapters) {
      checkArgument(
          adapter.domain().equals(adapters.get(0).domain()),
          "%s is in another domain than %s",
          adapter,
          adapters.get(0));
      checkArgument(
          Collections.frequency(adapters, adapter) == 1,
          "%s is the guest's adapter twice",
          adapter);
      checkArgument(
          adapter.phys().size() <= MOST_PHYS,
          "%s has more than the 32 phys that Linux can drive",
          adapter);
    }
  }

  private void takeOver(Initiator initiator) {
    Runnable giveBack =
        DomainAccess.get()
            .replaceDriver(
                initiator,
                (adapter, builtIn) ->
                    session.driver(adapter, new NoRequests(initiator, this::powerLost)));
    try {
      initiator.powerOn();
    } finally {
      giveBack.run();
    }
  }

  private void powerLost() {
    while (!commands.isEmpty()) {
      commands.remove().status.fail(Failure.of(Failure.Kind.POWER_LOST, "the guest lost power"));
    }
  }

  private void received(int stream, byte[] bytes) {
    Command current = commands.peek();
    switch (stream) {
      case OUT, ERR -> {
        if (current != null) { // Otherwise it is from a process in the background.
          current.output.printed(stream == ERR, bytes);
        }
      }
      case STATUS -> {
        checkArgument(current != null, "it ended a command that it never had");
        checkNoCrash();
        commands
            .remove()
            .status
            .succeed(Integer.valueOf(new String(bytes, StandardCharsets.US_ASCII).strip()));
      }
      case WANTED -> {
        try {
          session.sendStream(ARCHIVE, Files.readAllBytes(userland.fioArchive()));
        } catch (IOException cause) {
          throw new UncheckedIOException(cause);
        }
      }
      default -> throw new IllegalArgumentException("the guest does not write to stream " + stream);
    }
  }

  /** Not every BUG stops the kernel. */
  private void checkNoCrash() {
    Optional<String> crash = qemu.console().flatMap(KernelConsole::crash);
    checkState(crash.isEmpty(), "the guest's kernel crashed:\n%s", crash.orElse(""));
  }
}
