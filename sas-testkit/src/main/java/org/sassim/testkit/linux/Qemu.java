package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Splitter;
import com.google.common.io.Closer;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.remote.Child;
import org.sassim.testkit.remote.Counterpart;
import org.sassim.testkit.remote.OutsideCommand;

/**
 * A guest under QEMU, which takes its turns in shared memory. It rings on a socket, and then writes
 * a byte to a full pipe, which stops all of QEMU until a page is read from that pipe. Two pipes
 * take turns, so that one can be filled again while the guest is held by the other.
 */
final class Qemu implements Counterpart {
  // The layout of the shared memory, as in channel.c.
  private static final int GUEST_SEQUENCE = 0;
  private static final int GUEST_LENGTH = 4;
  private static final int OWN_SEQUENCE = 8;
  private static final int OWN_LENGTH = 12;
  private static final int GUEST_TURN = 4096;
  private static final int OWN_TURN = 8 << 20;
  private static final int SHARED_BYTES = 16 << 20;

  private static final int PAGE = 4096;
  private static final String KERNEL_ARGUMENTS =
      "console=ttyS0 loglevel=5 oops=panic panic=-1 printk.devkmsg=on"
          // So that a run repeats.
          + " nokaslr norandmaps"
          // So that it is quick.
          + " mitigations=off cryptomgr.notests init_on_alloc=0 rodata=off noreplace-smp";

  private final GuestImage image;
  private final GuestSettings settings;
  private final long seed;
  private final Closer files = Closer.create();
  private final List<RandomAccessFile> barriers = new ArrayList<>();
  private final byte[] page = new byte[PAGE];
  private final ByteBuffer ring = ByteBuffer.allocateDirect(1);
  private @Nullable Running running;
  private @Nullable Child child;
  private @Nullable KernelConsole console;
  private int sequence;

  private record Running(ByteBuffer shared, SocketChannel bell, Child child) {}

  Qemu(GuestImage image, GuestSettings settings, long seed) {
    this.image = image;
    this.settings = settings;
    this.seed = seed;
  }

  Optional<KernelConsole> console() {
    return Optional.ofNullable(console);
  }

  @Override
  public byte[] exchange(byte[] turn) {
    try {
      if (running == null) {
        running = start();
      }
      running
          .shared
          .put(OWN_TURN, turn)
          .putInt(OWN_LENGTH, turn.length)
          .putInt(OWN_SEQUENCE, sequence);
      VarHandle.fullFence();
      RandomAccessFile holding = barriers.get(sequence & 1);
      holding.readFully(page);
      awaitBell(running);
      holding.write(page, 0, PAGE - 1); // The guest's byte is in it by now.
      int length = running.shared.getInt(GUEST_LENGTH);
      checkState(length >= 0 && length <= MOST_TURN, "%s wrote a turn of %s bytes", this, length);
      byte[] answer = new byte[length];
      running.shared.get(GUEST_TURN, answer);
      return answer;
    } catch (IOException cause) {
      throw child == null ? new UncheckedIOException("cannot start " + this, cause) : ended(child);
    }
  }

  @Override
  public void close() {
    try {
      if (console != null) {
        console.close();
      }
      files.close();
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    } finally {
      if (child != null) {
        // Without its pipes the guest panics, and QEMU then puts the terminal back as it was.
        child.killAfter(settings.isInteractive ? Duration.ofSeconds(5) : Duration.ZERO);
      }
    }
  }

  @Override
  public String toString() {
    return "the Linux guest";
  }

  private IllegalStateException ended(Child process) {
    String fate = process.fate();
    return new IllegalStateException(
        console()
            .flatMap(KernelConsole::crash)
            .map(crash -> "the guest's kernel crashed:\n" + crash)
            .orElseGet(
                () ->
                    this
                        + "'s QEMU "
                        + fate
                        + ". Its console ends with:\n"
                        + console().map(KernelConsole::end).orElse("")));
  }

  private void awaitBell(Running guest) throws IOException {
    guest.child.awaitAnswer();
    int count = guest.bell.read(ring.clear());
    guest.child.answered();
    if (count < 0) {
      throw new EOFException();
    }
    VarHandle.fullFence();
    sequence++;
    checkState(guest.shared.getInt(GUEST_SEQUENCE) == sequence, "%s rang out of turn", this);
  }

  /**
   * The files lose their names as soon as QEMU has them open, so that not even a crash leaves them.
   */
  private Running start() throws IOException {
    Path folder = Files.createTempDirectory("sas-linux");
    try (ServerSocketChannel door = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      door.bind(UnixDomainSocketAddress.of(folder.resolve("bell")));
      Files.write(folder.resolve("initramfs"), image.initramfs());
      console = new KernelConsole(Files.createFile(folder.resolve("console")));
      ByteBuffer shared;
      try (RandomAccessFile file = new RandomAccessFile(folder.resolve("shared").toFile(), "rw")) {
        shared =
            file.getChannel()
                .map(FileChannel.MapMode.READ_WRITE, 0, SHARED_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
      }
      for (String pipe : List.of("barrier0", "barrier1")) {
        OutsideCommand.run(folder, "make a pipe", "mkfifo", pipe);
        barriers.add(files.register(new RandomAccessFile(folder.resolve(pipe).toFile(), "rw")));
        // dd fails when the pipe is full, whatever its size.
        OutsideCommand.run(
            folder,
            "fill a pipe",
            "sh",
            "-c",
            "! dd if=/dev/zero of=" + pipe + " bs=" + PAGE + " oflag=nonblock");
      }
      Child process =
          new Child(
              command().directory(folder.toFile()),
              settings.patience,
              OutputStream.nullOutputStream());
      child = process;
      process.closeAtEnd(door);
      process.awaitAnswer();
      Running started = new Running(shared, files.register(door.accept()), process);
      awaitBell(started); // Its first turn is empty.
      return started;
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private ProcessBuilder command() {
    ProcessBuilder qemu = image.userland().qemu();
    String options =
        "-accel tcg -nodefaults -nic none -display none -no-reboot -m "
            + settings.megabytes
            // The clock counts instructions. Idle time is skipped, unless a person is there.
            + " -icount shift=1,sleep="
            + (settings.isInteractive ? "on" : "off")
            + " -rtc base=2020-01-01,clock=vm -seed "
            + Long.toUnsignedString(seed)
            + " -serial file:console -initrd initramfs"
            + " -object memory-backend-file,id=shared,mem-path=shared,share=on,size="
            + SHARED_BYTES
            + " -device ivshmem-plain,memdev=shared"
            + " -chardev socket,id=bell,path=bell -device isa-debugcon,iobase=0xe9,chardev=bell"
            + " -chardev file,id=even,path=barrier0 -device isa-debugcon,iobase=0xea,chardev=even"
            + " -chardev file,id=odd,path=barrier1 -device isa-debugcon,iobase=0xeb,chardev=odd"
            + (settings.isInteractive
                ? " -chardev stdio,id=terminal,signal=off -serial chardev:terminal"
                : "");
    qemu.command().addAll(Splitter.on(' ').splitToList(options));
    qemu.command()
        .addAll(
            List.of(
                "-kernel",
                image.kernel().image().toString(),
                "-append",
                KERNEL_ARGUMENTS + " " + String.join(" ", settings.kernelArguments)));
    return settings.isInteractive
        ? qemu.redirectInput(ProcessBuilder.Redirect.INHERIT)
            .redirectOutput(ProcessBuilder.Redirect.INHERIT)
        : qemu.redirectOutput(ProcessBuilder.Redirect.DISCARD);
  }
}
