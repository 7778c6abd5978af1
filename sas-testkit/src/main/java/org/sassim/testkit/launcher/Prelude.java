package org.sassim.testkit.launcher;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.io.MoreFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sassim.domain.Domain;
import org.sassim.domain.Trace;
import org.sassim.testkit.capture.SmpCapture;
import org.sassim.testkit.load.LoadReport;
import org.sassim.testkit.load.SweepTable;
import org.sassim.testkit.output.OutputFiles;
import org.sassim.testkit.script.DomainScript;
import org.sassim.testkit.trace.TraceFiles;

/** The methods that the shell and scripts can call without a class name. */
public final class Prelude {
  private Prelude() {}

  /** Lists the topics of the help. */
  public static void help() {
    System.out.println(Help.overview());
  }

  /** Prints one topic, with lines to paste. */
  public static void help(String topic) {
    System.out.println(Help.on(topic));
  }

  /** Writes a trace, a report or a domain to a new file in the current folder, and says where. */
  public static void save(Object what) {
    Path usual = Path.of(usualName(what));
    Path file = usual;
    for (int number = 2; Files.exists(file); number++) {
      file = Path.of(usual.toString().replace(".", "-" + number + "."));
    }
    save(what, file);
  }

  /** Like {@link #save(Object)}, but replaces this file. Its extension chooses the format. */
  public static void save(Object what, String file) {
    save(what, Path.of(file));
  }

  /** Like {@link #save(Object, String)}. */
  public static void save(Object what, Path file) {
    checkArgument(what != null, "there is nothing to save in %s", file);
    if (what instanceof Trace trace) {
      TraceFiles.write(trace, file);
    } else if (what instanceof LoadReport report) {
      report.write(file);
    } else if (what instanceof SweepTable table) {
      table.write(file);
    } else if (what instanceof Domain domain && hasExtension(file, "dot")) {
      TraceFiles.write(domain, file);
    } else if (what instanceof Domain domain) {
      checkArgument(
          hasExtension(file, "jsh"),
          "a domain is written to a file that ends in .jsh or .dot, not to %s",
          file);
      writeText(DomainScript.of(domain), file);
    } else if (what instanceof SmpCapture capture && hasExtension(file, "jsh")) {
      writeText(capture.script(), file);
    } else {
      checkArgument(
          hasExtension(file, "txt"),
          "a %s is written to a file that ends in .txt, not to %s",
          what.getClass().getSimpleName(),
          file);
      writeText(what instanceof byte[] bytes ? HexDump.of(bytes) : what.toString(), file);
    }
    System.out.println("Wrote " + file.toAbsolutePath().normalize().toUri());
  }

  private static String usualName(Object what) {
    if (what instanceof Trace) {
      return "trace.html";
    }
    if (what instanceof LoadReport) {
      return "report.html";
    }
    if (what instanceof SweepTable) {
      return "sweep.html";
    }
    return what instanceof Domain || what instanceof SmpCapture ? "domain.jsh" : "report.txt";
  }

  private static boolean hasExtension(Path file, String extension) {
    return Ascii.equalsIgnoreCase(MoreFiles.getFileExtension(file), extension);
  }

  private static void writeText(String text, Path file) {
    OutputFiles.replace(file, out -> out.write(text.stripTrailing() + "\n"));
  }
}
