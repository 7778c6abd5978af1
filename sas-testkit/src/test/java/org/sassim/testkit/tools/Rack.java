package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.LinkRate;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.OutsideTools;

/**
 * Two hosts and two disks on an enclosure's expander, served to the real tools. The expander has
 * the hosts on phys 0 and 1, the disks on 2 and 3, nothing on 4 to 6, and its enclosure on 7.
 */
final class Rack implements AfterEachCallback {
  final Domain domain = Domain.create();
  final Initiator host = domain.addInitiator("host", 1);
  final Initiator guest = domain.addInitiator("guest", 1);
  final Expander jbod;
  final SasDisk disk =
      domain.addSasDisk(
          "disk0", options -> options.identity("ACME", "Spinner", "4.2").capacity(1L << 30));
  final SasDisk slowDisk =
      domain.addSasDisk(
          "disk1", options -> options.maxRate(LinkRate.G2).blockSize(4096).capacity(1L << 45));
  final Cable diskCable;
  final Cable slowCable;

  private ToolBridge bridge;

  Rack() {
    this(options -> {});
  }

  Rack(Consumer<ExpanderOptions> choices) {
    jbod =
        domain.addExpander(
            "jbod",
            8,
            options -> choices.accept(options.enclosure(2, 3, 4).identity("ACME", "Shelf", "7.1")));
    domain.connect(host, jbod);
    domain.connect(guest, jbod);
    diskCable = domain.connect(jbod, disk);
    slowCable = domain.connect(jbod, slowDisk);
    domain.powerOn();
    domain.settle();
  }

  static void requireCompiler() {
    Assumptions.assumeTrue(
        System.getProperty("os.name").equals("Linux")
            || Boolean.getBoolean("sas.test.requireTools"),
        "the storage tools reach a domain only on Linux");
    OutsideTools.require("cc", "gcc");
  }

  ToolBridge bridge() {
    if (bridge == null) {
      requireCompiler();
      bridge = ToolBridge.open(domain);
    }
    return bridge;
  }

  /** Runs a command line, whose words are split at spaces, on an initiator's file for a target. */
  ToolOutput attempt(Initiator from, String line, Target target) {
    return attempt(line + " " + bridge().path(from, target));
  }

  ToolOutput attempt(String line) {
    String[] words = Iterables.toArray(Splitter.on(' ').split(line), String.class);
    OutsideTools.require(
        words[0],
        words[0].startsWith("smp_")
            ? "smp-utils"
            : words[0].startsWith("sg_") ? "sg3-utils" : words[0]);
    return bridge().run(words);
  }

  /** What a command of the host prints, if it succeeds without a warning. */
  Printed run(String line, Target target) {
    return run(host, line, target);
  }

  Printed run(Initiator from, String line, Target target) {
    ToolOutput output = attempt(from, line, target);
    assertThat(output).as(line).isEqualTo(new ToolOutput(0, output.out(), ""));
    return new Printed(output.out());
  }

  /** Starts to record the wire at a device. */
  Trace wireAt(Device device) {
    return domain.trace(TraceFilter.WIRE.at(device).kinds(TraceEvent.Kind.RECEIVED));
  }

  /** An address as the tools print it. */
  static String hex(Target target) {
    return Long.toHexString(target.sasAddress().toLong());
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (bridge != null) {
      bridge.close();
    }
  }

  /** A tool's output, as lines without their indentation and with single spaces. */
  record Printed(String text) {
    List<String> lines() {
      return text.lines().map(line -> line.strip().replaceAll("\\s+", " ")).toList();
    }

    /** Checks that these whole lines appear, in this order. */
    void shows(String... expected) {
      assertThat(lines()).containsSubsequence(expected);
    }

    /** The first number that follows a label. */
    long number(String label) {
      Matcher found = Pattern.compile(Pattern.quote(label) + " ?[:=] ?(\\d+)").matcher(text);
      assertThat(found.find()).as("%s in %s", label, text).isTrue();
      return Long.parseLong(found.group(1));
    }
  }
}
