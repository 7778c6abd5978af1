package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.topology.Attachment;
import org.sassim.smp.topology.Topology;

/** Turns what is discovered into an initiator's routes and topology, and breaks loops. */
final class InitiatorRole implements DiscoverRole {
  private final InitiatorContext context;
  private final Node origin;
  private final DiscoverySettings settings;
  private final Multiplexing multiplexing;
  private final Map<PortProcess, View> views = new LinkedHashMap<>();

  /** What the last pass through one port found. */
  private static final class View {
    final Loops loops = new Loops();
    Optional<LinkRate> fastestDevice = Optional.empty();
    Topology topology = Topology.builder().build();
  }

  InitiatorRole(InitiatorContext context, Node origin, DiscoverySettings settings) {
    this.context = context;
    this.origin = origin;
    this.settings = settings;
    multiplexing = new Multiplexing(context);
  }

  @Override
  public Interest interestIn(List<PhyState> lanes) {
    return Interest.ROUTES;
  }

  @Override
  public boolean configuresOthers() {
    return true;
  }

  @Override
  public boolean ignoresZoneGroups() {
    return false;
  }

  @Override
  public boolean waitsForDevices() {
    return true;
  }

  @Override
  public void wayChanged(SasAddress address, @Nullable Way old, @Nullable Way way) {
    if (way != null) {
      context.setRoute(address, way.firstPhy(), way.rate(), way.width());
    }
  }

  @Override
  public void attachmentsChanged(Collection<PortProcess> ports) {
    views.keySet().retainAll(ports);
    ports.forEach(port -> views.computeIfAbsent(port, unused -> new View()));
    publish();
  }

  @Override
  public void physRead(Consumer<Duration> readAgainAt, Runnable onProblem) {
    origin
        .silentSata
        .review(context.scheduler().now(), readAgainAt, onProblem)
        .forEach(context::resetLink);
  }

  @Override
  public void setbackMet(Node expander, Setback setback, boolean isFinal) {}

  @Override
  public void passEnded(PortProcess port, boolean changed, Runnable then) {
    View view = requireNonNull(views.get(port));
    Survey survey = port.survey();
    boolean loopsChanged = (changed || view.loops.mayExist()) && view.loops.update(survey);
    if (changed || loopsChanged) {
      Topology.Builder found = Topology.builder();
      found.add(port.first().uplink().get(0).far().device());
      survey.open().forEach(expander -> addAttachments(expander, found));
      view.loops.problems(survey).forEach(found::add);
      Problems.of(survey, settings.optimizesRouteTables()).forEach(found::add);
      view.topology = found.build();
      view.fastestDevice =
          settings.choosesMultiplexing()
              ? Multiplexing.fastestDevice(survey, origin.address)
              : Optional.empty();
      publish();
    }
    SasAddress expander = port.first().address;
    view.fastestDevice
        .filter(
            rate -> !multiplexing.awaitsFasterDevice(expander, rate, () -> lookAgainAt(expander)))
        .ifPresent(rate -> multiplexing.suit(port.first().uplink(), rate));
    if (settings.disablesLoops()) {
      view.loops.disable(port, then);
    } else {
      then.run();
    }
  }

  private void lookAgainAt(SasAddress expander) {
    views.keySet().stream()
        .filter(port -> port.first().address.equals(expander))
        .forEach(PortProcess::changeReported);
  }

  private void publish() {
    Topology.Builder all = Topology.builder().add(context.device());
    addAttachments(origin, all);
    origin.silentSata.problem().ifPresent(all::add);
    views.values().forEach(view -> all.addAll(view.topology));
    context.publish(all.build());
  }

  /**
   * The links to a node's parent are left to the parent. Only its word of their loss reaches the
   * origin, since a Broadcast (Change) spares the port that caused it (7.11).
   */
  private static void addAttachments(Node node, Topology.Builder topology) {
    for (PhyState phy : node.phys()) {
      Attachment far = phy.attached();
      if (far != null
          && !(node.parent != null
              && phy.leadsTo(node.parent.address)
              && node.parent.farEndOf(phy).condition() != PhyState.Condition.VACANT)) {
        topology.attach(node.address, phy.identifier(), far);
      }
    }
  }
}
