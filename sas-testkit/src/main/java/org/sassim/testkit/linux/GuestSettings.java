package org.sassim.testkit.linux;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Initiator;

/** What the options of a guest choose. */
public final class GuestSettings {
  public final List<Initiator> adapters = new ArrayList<>();
  public final List<Path> programs = new ArrayList<>();

  /** By their paths in the guest. */
  public final Map<String, Path> files = new LinkedHashMap<>();

  public final List<String> modules = new ArrayList<>();
  public final List<String> kernelArguments = new ArrayList<>();
  public String debianKernel = "linux-image-amd64";
  public @Nullable Kernel ownKernel;
  public int megabytes = 512;
  public Duration patience = Duration.ofMinutes(5);

  /** With a terminal on this process's standard input and output, and idle time in real time. */
  public boolean isInteractive;

  /** A file by its path, or else a program on the PATH or in a folder for system programs. */
  public void addProgram(String name) {
    String places = System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin";
    Stream<Path> candidates =
        name.contains("/")
            ? Stream.of(Path.of(name))
            : Splitter.on(':').splitToStream(places).map(place -> Path.of(place, name));
    programs.add(
        candidates
            .filter(Files::isRegularFile)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no program " + name + " to put into the guest")));
  }

  /** A file, or a folder with all beneath it. */
  public void addFile(Path file, String guestPath) {
    checkArgument(Files.exists(file), "there is no file %s to put into the guest", file);
    checkArgument(
        guestPath.matches("(/[^/]+)+"),
        "a path in the guest looks like /root/job.fio, not %s",
        guestPath);
    files.put(guestPath, file);
  }

  public void useBuildTree(Path tree) {
    ownKernel = new Kernel(tree.resolve("arch/x86/boot/bzImage"), tree, tree);
  }

  public void useDebianKernel(String name) {
    checkArgument(
        name.matches("linux-image-[a-z0-9.+-]+"),
        "%s is no name like linux-image-6.12-amd64",
        name);
    debianKernel = name;
    ownKernel = null;
  }

  public void switchOffCascadeCure() {
    kernelArguments.add("cascade_cure=0");
  }
}
