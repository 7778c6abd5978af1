package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sassim.testkit.remote.OutsideCommand;

/** QEMU and the guest's programs, as Debian's packages that were unpacked into one folder. */
record Userland(Path folder) {
  static final ImmutableList<String> PACKAGES =
      ImmutableList.of(
          "qemu-system-x86",
          "qemu-system-common",
          "qemu-system-data",
          "seabios",
          "libelf1",
          "busybox-static",
          "dash",
          "util-linux",
          "lsscsi",
          "smp-utils",
          "sg3-utils",
          "sdparm",
          "smartmontools",
          "mdadm",
          "dmsetup",
          "e2fsprogs",
          "fio");

  static final String PROGRAMS = "/usr/local/bin/";

  private static final Pattern GUESTS_PROGRAM =
      Pattern.compile(
          "dash|lsscsi|smp_.*|sg_.*|sgp_dd|sdparm|smartctl|mdadm|dmsetup|mke2fs|e2fsck|mkfs|blockdev|lsblk");
  private static final ImmutableList<String> PROGRAM_FOLDERS =
      ImmutableList.of("bin", "sbin", "usr/bin", "usr/sbin");
  private static final String LIBRARIES = "/lib/x86_64-linux-gnu";
  private static final Pattern LIBRARY =
      Pattern.compile("(?m)^\t(\\S+)(?: => (.+?))?(?: \\(0x.*)?$");

  /** Packs what the guest gets, with the libraries as they are now. */
  void prepare() throws IOException {
    Cpio common = new Cpio();
    List<Path> programs = new ArrayList<>();
    for (String place : PROGRAM_FOLDERS) {
      try (Stream<Path> files = Files.list(Files.createDirectories(folder.resolve(place)))) {
        files
            .filter(file -> GUESTS_PROGRAM.matcher(file.getFileName().toString()).matches())
            .sorted()
            .forEach(programs::add);
      }
    }
    addPrograms(common, PROGRAMS, programs);
    List.of("mkfs.ext2", "mkfs.ext3", "mkfs.ext4")
        .forEach(name -> common.addLink(PROGRAMS + name, "mke2fs"));
    common.addFile("/etc/mke2fs.conf", Files.readAllBytes(folder.resolve("etc/mke2fs.conf")));
    Path busybox = folder.resolve("bin/busybox");
    common.addFile(
        "/bin/busybox",
        Files.readAllBytes(Files.exists(busybox) ? busybox : folder.resolve("usr/bin/busybox")));
    Files.write(commonArchive(), common.finish());

    Cpio fio = common.sequel();
    addPrograms(fio, "/usr/libexec/", List.of(folder.resolve("usr/bin/fio")));
    Files.write(fioArchive(), fio.finish());
  }

  Path commonArchive() {
    return folder.resolve("common.cpio");
  }

  Path fioArchive() {
    return folder.resolve("fio.cpio");
  }

  /** Adds programs, and the shared libraries that they need. */
  void addPrograms(Cpio archive, String place, List<Path> programs) throws IOException {
    List<String> question = Lists.newArrayList("sh", "-c", "ldd \"$@\" || true", "sh");
    for (Path program : programs) {
      archive.addFile(place + program.getFileName(), Files.readAllBytes(program));
      question.add(program.toAbsolutePath().toString());
    }
    String answer =
        OutsideCommand.run(
            withLibraries(new ProcessBuilder(question)), "list the libraries of " + programs);
    for (MatchResult line : LIBRARY.matcher(answer).results().toList()) {
      String name = line.group(1);
      String file = line.group(2);
      checkState(
          !"not found".equals(file),
          "a program for the guest needs %s, which is not on this machine",
          name);
      if (name.startsWith("/")) {
        archive.addFile(name, Path.of(name));
      } else if (file != null) {
        archive.addFile(LIBRARIES + "/" + name, Path.of(file));
      }
    }
  }

  /** Lets a program find the libraries that were unpacked here. */
  @CanIgnoreReturnValue
  ProcessBuilder withLibraries(ProcessBuilder command) {
    String usual = folder + "/usr" + LIBRARIES;
    command
        .environment()
        .put("LD_LIBRARY_PATH", String.join(":", usual, usual + "/ceph", folder + LIBRARIES));
    return command;
  }

  ProcessBuilder qemu() {
    String usr = folder + "/usr";
    ProcessBuilder command =
        new ProcessBuilder(
            usr + "/bin/qemu-system-x86_64",
            "-L",
            usr + "/share/qemu",
            "-L",
            usr + "/share/seabios");
    command.environment().put("QEMU_MODULE_DIR", usr + LIBRARIES + "/qemu");
    return withLibraries(command);
  }
}
