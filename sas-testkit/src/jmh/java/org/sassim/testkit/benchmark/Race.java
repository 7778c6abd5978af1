package org.sassim.testkit.benchmark;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Times {@link Workloads} on several builds, for {@code benchmarks/compare}. A shared machine's
 * speed swings from minute to minute, so all contestants run in one JVM and take short turns.
 */
public final class Race {
  private static final long TURN = Duration.ofMillis(50).toNanos();

  private static final class Contestant {
    final String workload;
    final String build;
    final Supplier<LongSupplier> steps;
    long nanos;
    long units;

    @SuppressWarnings("unchecked")
    Contestant(String workload, Path jars) throws IOException, ReflectiveOperationException {
      this.workload = workload;
      build = jars.getParent().getFileName().toString();
      steps =
          (Supplier<LongSupplier>)
              loaderOf(jars)
                  .loadClass(Race.class.getPackageName() + ".Workloads")
                  .getMethod("named", String.class)
                  .invoke(null, workload);
    }

    void takeTurn() {
      for (long end = nanos + TURN; nanos < end; ) {
        LongSupplier step = steps.get();
        long start = System.nanoTime();
        units += step.getAsLong();
        nanos += System.nanoTime() - start;
      }
    }

    double rate() {
      return units * 1e9 / nanos;
    }
  }

  private Race() {}

  /**
   * Takes the seconds to measure each contestant, workloads with commas between, and folders of
   * jars.
   */
  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Duration time = Duration.ofSeconds(Long.parseLong(args[0]));
    List<Contestant> field = new ArrayList<>();
    for (String jars : List.of(args).subList(2, args.length)) {
      for (String workload : Splitter.on(',').split(args[1])) {
        field.add(new Contestant(workload, Path.of(jars)));
      }
    }
    run(field, time.multipliedBy(2)); // For the JIT compiler.
    run(field, time);
    for (Contestant each : field) {
      System.out.printf(
          Locale.ROOT,
          "%-26s %-12s %12.2f a second %12.4f ms each %8.2f times as fast as the first\n",
          each.workload,
          each.build,
          each.rate(),
          1e3 / each.rate(),
          each.rate() / field.get(0).rate());
    }
  }

  private static void run(List<Contestant> field, Duration time) {
    for (Contestant each : field) {
      each.nanos = 0;
      each.units = 0;
    }
    while (true) {
      Contestant behind = Collections.min(field, Comparator.comparingLong(each -> each.nanos));
      if (behind.nanos >= time.toNanos()) {
        return;
      }
      behind.takeTurn();
    }
  }

  /** Sees the workloads and one build, and nothing of the class path. */
  private static ClassLoader loaderOf(Path jars) throws IOException {
    List<URL> path = new ArrayList<>();
    path.add(Race.class.getProtectionDomain().getCodeSource().getLocation());
    try (DirectoryStream<Path> files = Files.newDirectoryStream(jars, "*.jar")) {
      for (Path jar : files) {
        path.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }
}
