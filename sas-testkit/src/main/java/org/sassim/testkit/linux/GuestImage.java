package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sassim.testkit.remote.OutsideCommand;
import org.sassim.testkit.remote.Session;

/** All that a guest boots from. What the cache lacks is fetched and built first. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record GuestImage(Userland userland, Kernel kernel, byte[] initramfs) {
  /** Raise its number when {@link Userland} unpacks or packs otherwise. */
  private static final String USERLAND = "userland-1";

  private static final ImmutableList<String> DRIVER_SOURCES =
      ImmutableList.of(
          "Kbuild",
          "driver.h",
          "card.c",
          "channel.c",
          "tasks.c",
          "phys.c",
          "recovery.c",
          "streams.c");

  /** The guest loads the first four at once, and the others when it needs them. */
  private static final ImmutableList<String> MODULES =
      ImmutableList.of(
          "sd_mod",
          "ses",
          "sg",
          "libsas",
          "crct10dif_generic",
          "crc64_rocksoft_generic",
          "crc32c_generic",
          "ext4",
          "raid0",
          "raid1",
          "raid10",
          "dm_multipath",
          "dm_round_robin",
          "dm_service_time");

  static GuestImage of(GuestSettings settings) throws IOException {
    checkSystem(
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Files.exists(Path.of("/etc/debian_version")));
    Kernel ownKernel = settings.ownKernel;
    boolean needsKernel = ownKernel == null && !Cache.has(settings.debianKernel);
    boolean needsUserland = !Cache.has(USERLAND);
    if (needsKernel || needsUserland) {
      checkCompiler();
    }
    List<Apt.Download> ofKernel =
        needsKernel ? Apt.downloads(Kernel.packagesOf(settings.debianKernel)) : List.of();
    List<Apt.Download> ofUserland =
        needsUserland ? Apt.downloads(Apt.withLibraries(Userland.PACKAGES)) : List.of();
    if (needsKernel || needsUserland) {
      Cache.say(
          "Linux needs %s MB of Debian's packages, once. They are unpacked in %s, and not installed."
              .formatted(Apt.megabytes(ofKernel) + Apt.megabytes(ofUserland), Cache.root()));
    }
    Userland userland =
        new Userland(
            Cache.entry(
                USERLAND,
                folder -> {
                  Apt.unpack(ofUserland, folder);
                  new Userland(folder).prepare();
                }));
    Kernel kernel =
        ownKernel != null
            ? ownKernel
            : Kernel.unpackedIn(
                Cache.entry(
                    settings.debianKernel,
                    folder -> {
                      Apt.unpack(ofKernel, folder);
                      Kernel.prepare(folder);
                    }));
    return new GuestImage(
        userland,
        kernel,
        Bytes.concat(
            Files.readAllBytes(userland.commonArchive()), ownArchive(settings, userland, kernel)));
  }

  static void checkSystem(String name, String architecture, boolean isDebian) {
    checkState(
        name.equals("Linux") && architecture.equals("amd64") && isDebian,
        "a Linux guest needs Debian on x86-64, whose packages it fetches with apt-get, and this is %s%s on %s",
        name,
        name.equals("Linux") && !isDebian ? " without /etc/debian_version" : "",
        architecture);
  }

  private static void checkCompiler() {
    for (String program : List.of("gcc", "make")) {
      OutsideCommand.run(new ProcessBuilder(program, "--version"), "build the guest's driver");
    }
  }

  private static byte[] ownArchive(GuestSettings settings, Userland userland, Kernel kernel)
      throws IOException {
    Cpio archive = new Cpio();
    for (Map.Entry<String, Path> file : settings.files.entrySet()) {
      addTree(archive, file.getKey(), file.getValue());
    }
    if (!settings.programs.isEmpty()) {
      userland.addPrograms(archive, Userland.PROGRAMS, settings.programs);
    }
    List.of("/proc", "/sys", "/dev", "/run", "/tmp", "/mnt", "/root").forEach(archive::addFolder);
    archive.addLink("/sbin", "bin"); // The kernel runs /sbin/modprobe.
    // BusyBox's shell would prefer its own lsscsi and mke2fs to the real ones.
    archive.addLink("/bin/sh", Userland.PROGRAMS + "dash");
    archive.addFile("/init", OutsideCommand.resource(GuestImage.class, "init"));
    for (String script : List.of("sassim-settle", "sassim-shell", "fio")) {
      archive.addFile(
          Userland.PROGRAMS + script, OutsideCommand.resource(GuestImage.class, script));
    }
    archive.addFile("/lib/sassim.ko", driverFor(kernel, userland));
    KernelModules modules = new KernelModules(kernel, archive);
    for (String module : MODULES) {
      modules.addIfPresent(module);
    }
    for (String module : settings.modules) {
      modules.add(module);
    }
    modules.writeLists();
    return archive.finish();
  }

  private static void addTree(Cpio archive, String guestPath, Path top) throws IOException {
    try (Stream<Path> files = Files.walk(top, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.sorted().toList()) {
        String path = file.equals(top) ? guestPath : guestPath + "/" + top.relativize(file);
        if (Files.isDirectory(file)) {
          archive.addFolder(path);
        } else {
          checkArgument(
              Files.isRegularFile(file),
              "%s is no regular file, and cannot go into the guest",
              file);
          archive.addFile(path, file);
        }
      }
    }
  }

  private static Path driverFor(Kernel kernel, Userland userland) throws IOException {
    Map<String, byte[]> sources = new LinkedHashMap<>();
    sources.put("sassim.h", OutsideCommand.resource(Session.class, "sassim.h"));
    DRIVER_SOURCES.forEach(
        name -> sources.put(name, OutsideCommand.resource(GuestImage.class, "driver/" + name)));
    List<byte[]> inputs = new ArrayList<>(sources.values());
    // A developer's kernel may have been built again.
    inputs.add(
        (kernel + " " + Files.getLastModifiedTime(kernel.headers().resolve("Module.symvers")))
            .getBytes(StandardCharsets.UTF_8));
    Path built =
        Cache.entry(
            Cache.name("driver", inputs),
            folder -> {
              Cache.say("building the driver for Linux " + kernel.release());
              checkCompiler();
              for (Map.Entry<String, byte[]> source : sources.entrySet()) {
                Files.write(folder.resolve(source.getKey()), source.getValue());
              }
              // Later kernels need pahole for BTF, unless the last variable switches that off.
              ProcessBuilder make =
                  new ProcessBuilder(
                      "make",
                      "--silent",
                      "--jobs=2",
                      "-C",
                      kernel.headers().toString(),
                      "M=" + folder,
                      "CONFIG_DEBUG_INFO_BTF_MODULES=",
                      "modules");
              System.err.print(
                  OutsideCommand.run(
                      userland.withLibraries(make), "build the driver in " + folder));
            });
    return built.resolve("sassim.ko");
  }
}
