package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.chip.RejectRule;
import org.sassim.expander.connection.RoutingDecision;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;

/** The table in which firmware names the connection requests that the ECM is to refuse. */
public final class RejectRules {
  /** In place of the phy by which a request would leave, before it has been routed. */
  static final int UNROUTED = -1;

  private final ExpanderCore expander;
  private final List<Rule> rules = new ArrayList<>(0);

  RejectRules(ExpanderCore expander) {
    this.expander = expander;
  }

  /** A new rule, which matches every request if it is put in force. */
  public RejectRule add(Primitive openReject, String reason, boolean inForce) {
    checkArgument(
        openReject.family() == Primitive.Family.OPEN_REJECT,
        "%s can refuse a request with an OPEN_REJECT, but not with %s",
        expander,
        openReject);
    Rule rule =
        new Rule(new RoutingDecision.Rejected(openReject, Optional.empty(), Optional.of(reason)));
    if (inForce) {
      rules.add(rule);
      expander.routesChanged();
    }
    return rule;
  }

  boolean isEmpty() {
    return rules.isEmpty();
  }

  /** The answer of the oldest rule that matches. */
  RoutingDecision.@Nullable Rejected refusalOf(int sourcePhy, OpenFrame open, int exitPhy) {
    for (int index = 0; index < rules.size(); index++) {
      if (rules.get(index).matches(sourcePhy, open, exitPhy)) {
        return rules.get(index).refusal;
      }
    }
    return null;
  }

  void reset() {
    rules.clear();
  }

  /** A null field matches everything. */
  private final class Rule implements RejectRule {
    private final RoutingDecision.Rejected refusal;
    private @Nullable SasAddress source;
    private @Nullable SasAddress destination;
    private @Nullable ImmutableSet<Integer> sourcePhys;
    private @Nullable ImmutableSet<Integer> exitPhys;
    private @Nullable Protocol protocol;

    Rule(RoutingDecision.Rejected refusal) {
      this.refusal = refusal;
    }

    @Override
    public RejectRule from(SasAddress address) {
      return change(() -> source = requireNonNull(address));
    }

    @Override
    public RejectRule to(SasAddress address) {
      return change(() -> destination = requireNonNull(address));
    }

    @Override
    public RejectRule fromPhys(int... phys) {
      return change(() -> sourcePhys = checked(phys));
    }

    @Override
    public RejectRule toPhys(int... phys) {
      return change(() -> exitPhys = checked(phys));
    }

    @Override
    public RejectRule protocol(Protocol only) {
      return change(() -> protocol = requireNonNull(only));
    }

    @Override
    public void cancel() {
      expander.site().simulation().checkCaller();
      if (rules.remove(this)) {
        expander.routesChanged();
      }
    }

    @Override
    public String toString() {
      return refusal.openReject() + " from " + expander + " for " + refusal.rule().orElseThrow();
    }

    boolean matches(int sourcePhy, OpenFrame open, int exitPhy) {
      return (exitPhys == null || exitPhys.contains(exitPhy))
          && (sourcePhys == null || sourcePhys.contains(sourcePhy))
          && (source == null || source.equals(open.source()))
          && (destination == null || destination.equals(open.destination()))
          && (protocol == null || protocol.code() == open.protocolCode());
    }

    /** A rule that cannot be narrowed must not stay behind and refuse too much. */
    private RejectRule change(Runnable narrowing) {
      expander.site().simulation().checkCaller();
      try {
        narrowing.run();
      } catch (RuntimeException badArgument) {
        cancel();
        throw badArgument;
      }
      if (rules.contains(this)) {
        expander.routesChanged();
      }
      return this;
    }

    private ImmutableSet<Integer> checked(int... phys) {
      return IntStream.of(phys)
          .mapToObj(phy -> expander.phy(phy).identifier())
          .collect(toImmutableSet());
    }
  }
}
