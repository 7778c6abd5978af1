package org.sassim.testkit.generate;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
import org.sassim.phy.LinkRate;

/**
 * A legal domain that can be built again and again: a tree of expanders of mixed kinds, widths and
 * rates, with hosts, SAS disks and SATA disks anywhere in it. Immutable. Its {@code toString} is
 * the Java that builds it.
 *
 * <p>The devices are called {@code host0}, {@code expander0}, {@code disk0} and so on. Where an
 * expander is externally configurable or of SAS-1.1, every uplink is subtractive (4.8.4).
 */
public final class DomainPlan {
  private static final int MOST_DEVICES = 12;
  private static final int MOST_HOSTS = 3;
  private static final int ROUTE_INDEXES = 512;
  private static final ImmutableList<LinkRate> RATES =
      ImmutableList.of(LinkRate.G3, LinkRate.G3, LinkRate.G2, LinkRate.G1);

  private enum Kind {
    DISK,
    DUAL_PORTED_DISK,
    SATA_DISK,
    HOST,
    EXPANDER,
    EXTERNALLY_CONFIGURABLE,
    SAS_1_1;

    boolean isExpander() {
      return compareTo(EXPANDER) >= 0;
    }
  }

  /** A device, with a cable of this width to each of its parents. */
  private record Node(
      String name,
      Kind kind,
      LinkRate rate,
      int width,
      List<String> parents,
      boolean subtractive) {}

  private final List<Node> nodes = new ArrayList<>();

  private DomainPlan(List<List<Integer>> rows) {
    nodes.add(new Node("expander0", Kind.EXPANDER, LinkRate.G3, 0, List.of(), false));
    List<Choices> choices = Choices.of(rows);
    add(Kind.HOST, choices.get(0));
    add(Kind.DISK, choices.get(1));
    for (Choices choose : choices.subList(2, choices.size())) {
      Kind kind =
          choose.among(
              List.of(
                  Kind.DISK,
                  Kind.DISK,
                  Kind.DISK,
                  Kind.DUAL_PORTED_DISK,
                  Kind.DUAL_PORTED_DISK,
                  Kind.HOST,
                  Kind.HOST,
                  Kind.EXPANDER,
                  Kind.EXPANDER,
                  Kind.EXPANDER,
                  Kind.EXPANDER,
                  Kind.EXTERNALLY_CONFIGURABLE,
                  Kind.SAS_1_1,
                  Kind.SATA_DISK,
                  Kind.SATA_DISK,
                  Kind.SATA_DISK));
      add(kind == Kind.HOST && names("host").size() == MOST_HOSTS ? Kind.DISK : kind, choose);
    }
  }

  /** Up to thirteen devices, which shrink to one host, one expander and one disk. */
  public static Arbitrary<DomainPlan> arbitrary() {
    return Choices.rows(2, MOST_DEVICES).map(DomainPlan::new);
  }

  /** Three to thirteen devices. */
  public static DomainPlan random(RandomGenerator random) {
    return new DomainPlan(Choices.rows(2, MOST_DEVICES, random));
  }

  /** Adds the devices and cables to a domain. */
  public void build(Domain domain) {
    build(domain, host -> {}, expander -> {});
  }

  /** The same with more options for every host and every expander, such as models of firmware. */
  public void build(
      Domain domain, Consumer<InitiatorOptions> hosts, Consumer<ExpanderOptions> expanders) {
    for (Node node : nodes) {
      Device device =
          switch (node.kind) {
            case DISK, DUAL_PORTED_DISK ->
                domain.addSasDisk(node.name, options -> options.maxRate(node.rate));
            case SATA_DISK -> domain.addSataDisk(node.name, options -> options.maxRate(node.rate));
            case HOST ->
                domain.addInitiator(
                    node.name, node.width, options -> hosts.accept(options.maxRate(node.rate)));
            case EXPANDER, EXTERNALLY_CONFIGURABLE, SAS_1_1 ->
                domain.addExpander(
                    node.name, phys(node), options -> expanders.accept(configure(node, options)));
          };
      node.parents.forEach(parent -> domain.connect(domain.device(parent), device, node.width));
    }
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>();
    for (Node node : nodes) {
      String start =
          switch (node.kind) {
            case DISK, DUAL_PORTED_DISK -> "addSasDisk(\"%s\"".formatted(node.name);
            case SATA_DISK -> "addSataDisk(\"%s\"".formatted(node.name);
            case HOST -> "addInitiator(\"%s\", %s".formatted(node.name, node.width);
            case EXPANDER, EXTERNALLY_CONFIGURABLE, SAS_1_1 ->
                "addExpander(\"%s\", %s".formatted(node.name, phys(node));
          };
      String options = optionsText(node);
      lines.add(
          "var %s = domain.%s%s);"
              .formatted(
                  node.name, start, options.isEmpty() ? "" : ", options -> options" + options));
      node.parents.forEach(
          parent ->
              lines.add("domain.connect(%s, %s, %s);".formatted(parent, node.name, node.width)));
    }
    return String.join("\n", lines);
  }

  private void add(Kind kind, Choices choose) {
    List<String> expanders = names("expander");
    String prefix = kind.isExpander() ? "expander" : kind == Kind.HOST ? "host" : "disk";
    int width = prefix.equals("disk") ? 1 : choose.among(List.of(1, 2, 4));
    List<String> parents =
        Stream.generate(() -> choose.among(expanders))
            .limit(kind == Kind.DUAL_PORTED_DISK ? 2 : 1)
            .toList();
    nodes.add(
        new Node(
            prefix + names(prefix).size(),
            kind,
            choose.among(RATES),
            width,
            parents,
            choose.oneIn(2)));
  }

  private List<String> names(String prefix) {
    return nodes.stream().map(Node::name).filter(name -> name.startsWith(prefix)).toList();
  }

  /** One phy for each lane, and one to spare. */
  private int phys(Node expander) {
    return 1
        + expander.width
        + nodes.stream()
            .mapToInt(node -> node.width * Collections.frequency(node.parents, expander.name))
            .sum();
  }

  private int[] subtractivePhys(Node node) {
    boolean needed =
        nodes.stream().anyMatch(any -> any.kind.isExpander() && any.kind != Kind.EXPANDER);
    return IntStream.range(
            0, node.kind.isExpander() && (needed || node.subtractive) ? node.width : 0)
        .toArray();
  }

  private ExpanderOptions configure(Node node, ExpanderOptions options) {
    options.maxRate(node.rate).subtractive(subtractivePhys(node));
    return switch (node.kind) {
      case EXTERNALLY_CONFIGURABLE -> options.externallyConfigurable(ROUTE_INDEXES);
      case SAS_1_1 -> options.sas11();
      default -> options;
    };
  }

  private String optionsText(Node node) {
    int[] subtractive = subtractivePhys(node);
    return (node.rate == LinkRate.G3 ? "" : ".maxRate(LinkRate." + node.rate.name() + ")")
        + (subtractive.length == 0 ? "" : ".subtractive(" + Ints.join(", ", subtractive) + ")")
        + (node.kind == Kind.EXTERNALLY_CONFIGURABLE
            ? ".externallyConfigurable(" + ROUTE_INDEXES + ")"
            : "")
        + (node.kind == Kind.SAS_1_1 ? ".sas11()" : "");
  }
}
