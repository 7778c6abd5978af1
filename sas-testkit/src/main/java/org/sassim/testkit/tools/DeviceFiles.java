package org.sassim.testkit.tools;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.link.SasAddress;

/**
 * The files under {@code $SAS_DEV}. They are empty: the preload library tells them by their folder
 * and their sticky bit, and names one by its inode.
 */
final class DeviceFiles {
  /** What a folder stands for: an initiator, or one of its several addresses. */
  private record View(Initiator initiator, Optional<SasAddress> port) {}

  private static final int STICKY_AND_PRIVATE = 01600;

  /** Leaves room for a suffix within the 255 bytes of a file name. */
  private static final int LONGEST_NAME_BYTES = 200;

  private static final CharMatcher SPECIAL =
      CharMatcher.anyOf("/%@:").or(CharMatcher.javaIsoControl());

  private final Domain domain;
  private final Path root;
  private final Map<Path, DeviceFile> byPath = new LinkedHashMap<>();
  private final Map<Long, DeviceFile> byInode = new HashMap<>();

  DeviceFiles(Domain domain, Path root) throws IOException {
    this.domain = domain;
    this.root = Files.createDirectory(root);
  }

  Path root() {
    return root;
  }

  Optional<DeviceFile> withInode(long inode) {
    return Optional.ofNullable(byInode.get(inode));
  }

  Path pathOf(Initiator initiator, Target target) {
    return pathOf(new View(initiator, Optional.empty()), target, 0);
  }

  Path pathOf(Phy port, Target target) {
    checkArgument(port.device() instanceof Initiator, "%s is not a phy of an initiator", port);
    Initiator initiator = (Initiator) port.device();
    return addressesOf(initiator).size() == 1
        ? pathOf(initiator, target)
        : pathOf(new View(initiator, Optional.of(port.sasAddress())), target, 0);
  }

  private Path pathOf(View view, Target target, int lun) {
    return folderOf(view).resolve(nameOf(target) + (lun == 0 ? "" : ":" + lun));
  }

  private Path folderOf(View view) {
    return root.resolve(
        nameOf(view.initiator)
            + view.port.map(own -> "@" + addressesOf(view.initiator).indexOf(own)).orElse(""));
  }

  private static List<SasAddress> addressesOf(Initiator initiator) {
    return initiator.phys().stream().map(Phy::sasAddress).distinct().toList();
  }

  /** Makes the files of new devices, and those that a tool has removed. */
  void update() throws IOException {
    byInode.clear();
    for (Device from : domain.devices()) {
      if (from instanceof Initiator initiator) {
        makeFolder(new View(initiator, Optional.empty()));
        List<SasAddress> ports = addressesOf(initiator);
        if (ports.size() > 1) {
          for (SasAddress port : ports) {
            makeFolder(new View(initiator, Optional.of(port)));
          }
        }
      }
    }
  }

  /** Removes the files that were written with plain file I/O, and returns them. */
  List<Path> removeWrittenFiles() throws IOException {
    List<Path> written =
        byPath.keySet().stream().filter(path -> path.toFile().length() > 0).toList();
    for (Path path : written) {
      Files.delete(path);
    }
    return written.stream().map(root::relativize).toList();
  }

  private void makeFolder(View view) throws IOException {
    Files.createDirectories(folderOf(view));
    for (Device device : domain.devices()) {
      makeAll(view, device);
    }
  }

  private void makeAll(View view, Device device) throws IOException {
    if (device instanceof SasDisk disk) {
      for (int lun = 0; lun < disk.logicalUnits(); lun++) {
        for (Target target : List.of(disk, disk.port(0), disk.port(1))) {
          make(view, target, lun);
        }
      }
    } else {
      make(view, device, 0);
    }
  }

  private void make(View view, Target target, int lun) throws IOException {
    Path path = pathOf(view, target, lun);
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      Files.setAttribute(Files.createFile(path), "unix:mode", STICKY_AND_PRIVATE);
    }
    byInode.put(
        (Long) Files.getAttribute(path, "unix:ino", LinkOption.NOFOLLOW_LINKS),
        byPath.computeIfAbsent(
            path, absent -> new DeviceFile(view.initiator, view.port, target, lun)));
  }

  private String nameOf(Target target) {
    if (target instanceof SasDisk.Port port) {
      return nameOf(port.disk())
          + (port.sasAddress().equals(port.disk().sasAddress()) ? "@0" : "@1");
    } else if (target instanceof Enclosure enclosure) {
      return nameOf(enclosure.expander());
    } else if (target instanceof Device device) {
      checkArgument(device.domain() == domain, "%s is a device of another domain", device);
      return fileName(device);
    }
    throw new IllegalArgumentException(
        "only devices and their ports have files, and not the address " + target);
  }

  /** The device's name, with what a file name cannot hold written as in a URL. */
  private String fileName(Device device) {
    boolean onlyDots = CharMatcher.is('.').matchesAllOf(device.name());
    StringBuilder name = new StringBuilder();
    for (int codePoint : device.name().codePoints().toArray()) {
      String letter = Character.toString(codePoint);
      name.append(onlyDots || !isPlain(letter) ? escape(letter) : letter);
      if (Utf8.encodedLength(name) > LONGEST_NAME_BYTES) {
        return name + "%~" + domain.devices().indexOf(device);
      }
    }
    return name.toString();
  }

  private boolean isPlain(String letter) {
    try {
      return SPECIAL.matchesNoneOf(letter) && root.resolve(letter).endsWith(letter);
    } catch (InvalidPathException notInThisLocale) {
      return false;
    }
  }

  private static String escape(String letter) {
    return StandardCharsets.UTF_8.newEncoder().canEncode(letter)
        ? HexFormat.of()
            .withPrefix("%")
            .withUpperCase()
            .formatHex(letter.getBytes(StandardCharsets.UTF_8))
        : "%u" + HexFormat.of().withUpperCase().toHexDigits(letter.charAt(0));
  }
}
