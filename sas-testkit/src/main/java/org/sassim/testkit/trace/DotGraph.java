package org.sassim.testkit.trace;

import static java.util.stream.Collectors.joining;

import com.google.common.escape.Escaper;
import com.google.common.escape.Escapers;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.access.WiringLog;

/** A domain's devices and cables, for Graphviz. */
final class DotGraph {
  /** Names are quoted labels, never identifiers. Graphviz reads escapes and entities in those. */
  private static final Escaper LABEL =
      Escapers.builder()
          .addEscape('\\', "\\\\")
          .addEscape('"', "\\\"")
          .addEscape('&', "&amp;")
          .build();

  private DotGraph() {}

  static void write(Domain domain, Writer out) throws IOException {
    out.write(
        """
        graph domain {
          graph [rankdir=LR, ranksep=1.1];
          node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11];
          edge [fontname=Helvetica, fontsize=9];
        """);
    Map<Device, String> nodes = new LinkedHashMap<>();
    for (Device device : domain.devices()) {
      nodes.put(device, "d" + nodes.size());
      String label = label(device.name(), Wiring.kindOf(device), device.sasAddress().toString());
      out.write(
          String.format(
              "  %s [label=%s, fillcolor=\"%s\"];\n", nodes.get(device), label, colorOf(device)));
    }
    for (Wiring.Span span : new Wiring(WiringLog.of(domain)).spans()) {
      Wiring.Likeness bundle = span.bundle().likeness();
      List<Integer> phys = span.bundle().fromPhys();
      out.write(
          String.format(
              Locale.ROOT,
              "  %s -- %s [label=%s, taillabel=%s, headlabel=%s, penwidth=%d, style=%s];\n",
              nodes.get(bundle.from()),
              nodes.get(bundle.to()),
              label("x" + phys.size() + ", " + bundle.state(), bundle.zones()),
              label(Wording.ranges(phys)),
              label(Wording.ranges(span.bundle().toPhys())),
              Math.min(phys.size(), 4),
              bundle.up() ? "solid" : "dashed"));
    }
    out.write("}\n");
  }

  private static String label(String... lines) {
    return Stream.of(lines)
        .filter(line -> !line.isEmpty())
        .map(line -> LABEL.escape(Wording.oneLine(line)))
        .collect(joining("\\n", "\"", "\""));
  }

  private static String colorOf(Device device) {
    if (device instanceof Initiator) {
      return "#dbeafe";
    }
    return device instanceof Expander ? "#ede9fe" : "#d1fae5";
  }
}
