package org.sassim.testkit.capture;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.testkit.script.DomainScript;
import org.sassim.testkit.support.Encodings;
import org.sassim.testkit.support.JavaText;

/**
 * The domain that {@code smp_discover} or {@code smp_discover_list} has shown of real hardware. Its
 * devices are {@code host0}, {@code expander0}, {@code disk0} and so on, in the order of their
 * appearance.
 *
 * <pre>{@code
 * Domain domain = SmpCapture.read(Path.of("rack.txt")).build();
 * Initiator host = (Initiator) domain.device("host0");
 * }</pre>
 */
public final class SmpCapture {
  private static final int MOST_MEBIBYTES = 64;

  private final Fabric fabric;
  private final List<EndDevices.Found> endDevices;
  private final List<String> notes;
  private final String script;

  private SmpCapture(List<PastedText> texts) {
    checkArgument(!texts.isEmpty(), "there is no file to read");
    String files = texts.stream().map(text -> text.file).collect(joining(", "));
    Notes found = new Notes();
    List<Dump> parts = new ArrayList<>();
    for (PastedText text : texts) {
      List<Dump> own = DumpReader.read(text, found);
      if (own.isEmpty()) {
        found.add(text.file, "nothing in it describes an expander");
      }
      parts.addAll(own);
    }
    List<Dump> dumps = DumpJoiner.join(parts, found);
    checkArgument(
        !dumps.isEmpty(),
        "%s: no phy is listed; this needs the output of smp_discover or smp_discover_list",
        files);
    fabric = new Fabric(dumps, found);
    endDevices = EndDevices.of(fabric, found);
    String statements;
    try (Domain domain = Domain.create()) {
      new Assembly(domain, fabric, endDevices, found).build();
      statements = DomainScript.of(domain);
      noteProblems(domain, found);
    }
    notes = found.list();
    script =
        JavaText.comment("Imported from " + files + ".")
            + JavaText.comment(
                "A capture does not tell the disks' sizes or speeds: they have the defaults, and their media take no time.")
            + notes.stream().map(note -> JavaText.comment("- " + note)).collect(joining())
            + "\n"
            + statements;
  }

  /**
   * Reads files as people paste and save them, and joins their expanders into one domain.
   *
   * @throws IllegalArgumentException with file, line and cause, if a phy cannot be read or two
   *     lines contradict each other
   * @throws UncheckedIOException if a file cannot be read
   */
  public static SmpCapture read(Path... files) {
    List<PastedText> texts = new ArrayList<>();
    for (Path file : files) {
      texts.add(new PastedText(file.toString(), texts.size(), textOf(file)));
    }
    return new SmpCapture(texts);
  }

  /** Like {@link #read}, for a text. Errors and notes call it "capture". */
  public static SmpCapture parse(String text) {
    return new SmpCapture(List.of(new PastedText("capture", 0, text)));
  }

  /** What had to be guessed, cannot be modelled, or was skipped. */
  public List<String> notes() {
    return notes;
  }

  /**
   * A script for {@code ./sas} that does what {@link #build()} does, with the notes as comments.
   */
  public String script() {
    return script;
  }

  /** A new domain, powered on and settled. */
  public Domain build() {
    return build(Domain.create());
  }

  /**
   * Adds the devices to a domain of yours, such as that of a test, and returns it powered on and
   * settled.
   */
  @CanIgnoreReturnValue
  public Domain build(Domain domain) {
    new Assembly(domain, fabric, endDevices, new Notes()).build();
    domain.settle();
    return domain;
  }

  /** The script. */
  @Override
  public String toString() {
    return script;
  }

  /** A guess, or the real cabling, may have made a domain that the standard does not allow. */
  private static void noteProblems(Domain domain, Notes notes) {
    domain.settle();
    for (Device device : domain.devices()) {
      if (device instanceof Initiator host) {
        host.topology()
            .problems()
            .forEach(problem -> notes.add(host, "discovery reports " + problem));
      }
    }
  }

  private static String textOf(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_MEBIBYTES << 20);
      checkArgument(
          in.read() < 0, "%s: too large for a capture: over %s MiB", file, MOST_MEBIBYTES);
      return new String(bytes, Encodings.detect(bytes));
    } catch (NoSuchFileException cause) {
      throw new UncheckedIOException(file + ": no such file", cause);
    } catch (AccessDeniedException cause) {
      throw new UncheckedIOException(file + ": permission denied", cause);
    } catch (IOException cause) {
      throw new UncheckedIOException(file + ": cannot read it: " + cause.getMessage(), cause);
    }
  }
}
