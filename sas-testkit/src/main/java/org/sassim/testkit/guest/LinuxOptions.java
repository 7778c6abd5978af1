package org.sassim.testkit.guest;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import org.sassim.domain.Initiator;
import org.sassim.testkit.linux.GuestSettings;
import org.sassim.testkit.linux.Kernel;
import org.sassim.testkit.remote.Child;

/** What can be chosen for a Linux guest as it boots. */
public final class LinuxOptions {
  final GuestSettings settings = new GuestSettings();

  LinuxOptions(Initiator first) {
    settings.adapters.add(requireNonNull(first));
  }

  /** A further SAS adapter of the same guest. They are host0, host1 and so on in sysfs. */
  public LinuxOptions adapter(Initiator initiator) {
    settings.adapters.add(requireNonNull(initiator));
    return this;
  }

  /**
   * A program of this machine, by its name or path. It goes on the guest's PATH, with its
   * libraries.
   */
  public LinuxOptions program(String name) {
    settings.addProgram(name);
    return this;
  }

  /** A copy of a file or a folder, at an absolute path in the guest. */
  public LinuxOptions file(Path file, String guestPath) {
    settings.addFile(file, guestPath);
    return this;
  }

  /** A further module of the kernel, such as {@code xfs}, for it or {@code modprobe} to load. */
  public LinuxOptions module(String name) {
    settings.modules.add(requireNonNull(name));
    return this;
  }

  /** Another of Debian's kernels than {@code linux-image-amd64}, by the name of its package. */
  public LinuxOptions debianKernel(String name) {
    settings.useDebianKernel(name);
    return this;
  }

  /** A kernel of your own: the folder in which it was built, with its modules. */
  public LinuxOptions kernel(Path buildTree) {
    settings.useBuildTree(buildTree);
    return this;
  }

  /**
   * The same in three parts: its bzImage, the folder to build against, and one with its modules.
   */
  public LinuxOptions kernel(Path image, Path headers, Path modules) {
    settings.ownKernel = new Kernel(image, headers, modules);
    return this;
  }

  /** More for the kernel's command line, such as {@code loglevel=8}. */
  public LinuxOptions kernelArguments(String arguments) {
    settings.kernelArguments.add(requireNonNull(arguments));
    return this;
  }

  /** The guest's memory, which also holds its files; by default 512 MiB. */
  public LinuxOptions memory(int mebibytes) {
    checkArgument(mebibytes >= 256, "a guest needs at least 256 MiB, not %s", mebibytes);
    settings.megabytes = mebibytes;
    return this;
  }

  /** How much real time the guest may take to boot, or for one turn; by default five minutes. */
  public LinuxOptions patience(Duration time) {
    settings.patience = Child.checkPatience(time);
    return this;
  }

  /** Leaves libsas to its bug with cascaded expanders, which the driver otherwise works around. */
  public LinuxOptions withoutCascadeCure() {
    settings.switchOffCascadeCure();
    return this;
  }
}
