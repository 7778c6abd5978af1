package org.sassim.testkit;

import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractAssert;
import org.sassim.domain.Device;
import org.sassim.domain.Phy;
import org.sassim.domain.Target;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.topology.TopologyProblem;

/** Assertions on a topology. A device stands for all its ports. */
public final class TopologyAssert extends AbstractAssert<TopologyAssert, Topology> {
  TopologyAssert(Topology actual) {
    super(actual, TopologyAssert.class);
    isNotNull();
  }

  /** It holds each of these. */
  public TopologyAssert contains(Target first, Target... others) {
    Lists.asList(first, others).forEach(target -> expect(holds(target), "contain " + target));
    return this;
  }

  /** It holds none of these. */
  public TopologyAssert doesNotContain(Target first, Target... others) {
    Lists.asList(first, others).forEach(target -> expect(!holds(target), "lack " + target));
    return this;
  }

  /** Exactly so many physical links join the two, all at this rate. */
  public TopologyAssert hasLink(Target one, Target other, int width, LinkRate rate) {
    List<LinkRate> rates =
        actual.links().stream()
            .filter(link -> joins(link, one, other) || joins(link, other, one))
            .map(Topology.Link::rate)
            .toList();
    return expect(
        rates.equals(Collections.nCopies(width, rate)),
        "link %s and %s x%s at %s, and not at %s".formatted(one, other, width, rate, rates));
  }

  /** Discovery reported a problem of this kind. */
  public TopologyAssert hasProblem(TopologyProblem.Kind kind) {
    return expect(
        actual.problems().stream().anyMatch(problem -> problem.kind() == kind),
        "have the problem " + kind);
  }

  /** Discovery reported no problem. */
  public TopologyAssert hasNoProblems() {
    return expect(actual.problems().isEmpty(), "have no problems");
  }

  private boolean holds(Target target) {
    return addresses(target).anyMatch(actual::contains);
  }

  private static boolean joins(Topology.Link link, Target first, Target second) {
    return addresses(first).anyMatch(link.first().sasAddress()::equals)
        && addresses(second).anyMatch(link.second().sasAddress()::equals);
  }

  private static Stream<SasAddress> addresses(Target target) {
    return target instanceof Device device
        ? device.phys().stream().map(Phy::sasAddress)
        : Stream.of(target.sasAddress());
  }

  private TopologyAssert expect(boolean met, String expectation) {
    if (!met) {
      throw failure("Expected this topology to %s:%n%s", expectation, actual);
    }
    return this;
  }
}
