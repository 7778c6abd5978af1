package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.sassim.testkit.remote.OutsideCommand;

/**
 * A kernel to boot.
 *
 * @param image a bzImage, or a vmlinux that boots by PVH
 * @param headers the folder that a module is built against
 * @param modules a folder with its modules, at any depth
 */
public record Kernel(Path image, Path headers, Path modules) {
  // Where a bzImage says what it holds (Documentation/x86/boot.rst).
  private static final int SETUP_SECTORS = 0x1F1;
  private static final int PAYLOAD_OFFSET = 0x248;
  private static final int PAYLOAD_LENGTH = 0x24C;
  private static final int SECTOR = 512;
  private static final byte FIRST_OF_XZ = (byte) 0xFD;

  /** Refuses files that are not there. */
  public Kernel {
    checkArgument(Files.isRegularFile(image), "there is no kernel image at %s", image);
    checkArgument(
        Files.isRegularFile(headers.resolve("Module.symvers")),
        "%s has no Module.symvers; build the kernel with its modules first",
        headers);
    checkArgument(Files.isDirectory(modules), "there is no folder of modules at %s", modules);
    image = image.toAbsolutePath();
    headers = headers.toAbsolutePath();
    modules = modules.toAbsolutePath();
  }

  /** The packages of one of Debian's kernels, by the name of its image or of a meta-package. */
  static List<String> packagesOf(String name) {
    String image =
        Apt.dependencies(name).stream()
            .filter(each -> each.startsWith("linux-image-"))
            .findFirst()
            .orElse(name);
    String headers = image.replace("linux-image-", "linux-headers-");
    return Stream.concat(
            Stream.of(image, headers),
            Apt.dependencies(headers).stream()
                .filter(each -> each.matches("linux-(headers|kbuild)-.*")))
        .toList();
  }

  /** Makes packages that were unpacked in a folder usable there. */
  static void prepare(Path folder) throws IOException {
    Path makefile = headersIn(folder).resolve("Makefile");
    Files.writeString(
        makefile, Files.readString(makefile).replace(" /usr/src/", " " + folder + "/usr/src/"));

    // An emulated CPU is slow at decompressing.
    ByteBuffer image =
        ByteBuffer.wrap(Files.readAllBytes(only(folder.resolve("boot"), "vmlinuz-*")))
            .order(ByteOrder.LITTLE_ENDIAN);
    int start =
        (Byte.toUnsignedInt(image.get(SETUP_SECTORS)) + 1) * SECTOR + image.getInt(PAYLOAD_OFFSET);
    byte[] payload = new byte[image.getInt(PAYLOAD_LENGTH) - Integer.BYTES]; // The size comes last.
    image.get(start, payload);
    boolean isXz = payload[0] == FIRST_OF_XZ;
    Path packed = Files.write(folder.resolve(isXz ? "vmlinux.xz" : "vmlinux.zst"), payload);
    OutsideCommand.run(
        folder, "unpack the kernel", isXz ? "xz" : "zstd", "--decompress", packed.toString());
  }

  static Kernel unpackedIn(Path folder) throws IOException {
    Path modules = folder.resolve("lib/modules");
    return new Kernel(
        folder.resolve("vmlinux"),
        headersIn(folder),
        Files.isDirectory(modules) ? modules : folder.resolve("usr/lib/modules"));
  }

  /** The name of its folder under /lib/modules. */
  String release() throws IOException {
    String definition = Files.readString(headers.resolve("include/generated/utsrelease.h"));
    return definition.substring(definition.indexOf('"') + 1, definition.lastIndexOf('"'));
  }

  private static Path headersIn(Path folder) throws IOException {
    return only(folder.resolve("usr/src"), "linux-headers-*-amd64");
  }

  private static Path only(Path folder, String glob) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      return requireNonNull(Iterables.getOnlyElement(files));
    }
  }
}
