package org.sassim.testkit.linux;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** The user's cache of what a guest is made of. Each entry is a folder that is filled once. */
final class Cache {
  /** Fills a folder that is empty. */
  interface Maker {
    void fill(Path folder) throws IOException;
  }

  private static final String COMPLETE = ".complete";

  private Cache() {}

  static Path root() {
    String chosen = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path caches =
        chosen.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(chosen);
    return caches.resolve("sas-sim/linux").toAbsolutePath();
  }

  static boolean has(String name) {
    return Files.exists(root().resolve(name).resolve(COMPLETE));
  }

  /** Other threads and processes wait for the one that makes it. What a failure left is removed. */
  static synchronized Path entry(String name, Maker maker) throws IOException {
    Path folder = root().resolve(name);
    if (has(name)) {
      return folder;
    }
    Files.createDirectories(root());
    try (FileChannel lock =
        FileChannel.open(
            root().resolve(name + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      lock.lock();
      if (!has(name)) {
        if (Files.exists(folder)) {
          MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
        maker.fill(Files.createDirectory(folder));
        Files.createFile(folder.resolve(COMPLETE));
      }
    }
    return folder;
  }

  /** A name that changes with what the entry is made from. */
  static String name(String kind, List<byte[]> inputs) {
    Hasher hasher = Hashing.sha256().newHasher();
    inputs.forEach(input -> hasher.putInt(input.length).putBytes(input));
    return kind + "-" + hasher.hash().toString().substring(0, 12);
  }

  static void say(String progress) {
    System.err.println("sas: " + progress);
  }
}
