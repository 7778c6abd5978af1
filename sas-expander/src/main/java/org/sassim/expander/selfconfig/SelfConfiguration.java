package org.sassim.expander.selfconfig;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.device.Expander;
import org.sassim.expander.management.ManagementServer;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.PhyHandle;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.client.SmpClient;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;
import org.sassim.smp.discover.process.DiscoverProcess;
import org.sassim.smp.discover.process.DiscoveryHost;
import org.sassim.smp.discover.process.DiscoverySettings;
import org.sassim.smp.topology.Topology;

/** The management application client of a self-configuring expander, from power on to power off. */
public final class SelfConfiguration {
  private final Expander expander;
  private final ManagementServer management;
  private final SmpClient client;
  private Function<ExpanderContext, Discovery> factory =
      context -> DiscoverProcess.of(context, DiscoverySettings.DEFAULTS);
  private @Nullable Context context;

  public SelfConfiguration(Expander expander, ManagementServer management, SmpClient client) {
    this.expander = expander;
    this.management = management;
    this.client = client;
    expander.addLinkListener(phy -> phyChanged(phy.identifier()));
    expander
        .bpp()
        .addListener((type, phy) -> tell(model -> model.broadcastReceived(phy.identifier(), type)));
  }

  /** Sets what makes the discover process, from the next power on. */
  public void use(Function<ExpanderContext, Discovery> factory) {
    this.factory = factory;
  }

  public void powerOn() {
    Context fresh = new Context();
    context = fresh;
    expander.site().runModel(() -> fresh.run(factory.apply(fresh)));
  }

  public void powerOff() {
    context = null;
  }

  /** Says that DISCOVER now reports one of the expander's own phys differently. */
  public void phyChanged(int phy) {
    tell(model -> model.phyChanged(phy));
  }

  /** Has everything discovered anew, as a change of zoning needs. */
  public void restart() {
    tell(Discovery::start);
  }

  private void tell(Consumer<Discovery> news) {
    if (context != null) {
      context.tell(news);
    }
  }

  private final class Context extends DiscoveryHost implements ExpanderContext {
    private final List<Integer> phys = ContiguousSet.closedOpen(0, expander.phys().size()).asList();

    Context() {
      super(expander.site(), expander.site().scheduler().untilPowerOff());
    }

    @Override
    public Topology.Device device() {
      Set<Protocol> smp = Set.of(Protocol.SMP);
      return new Topology.Device(
          expander.sasAddress(), DeviceType.EXPANDER, smp, smp, /* sata= */ false);
    }

    @Override
    public List<Integer> phys() {
      return phys;
    }

    @Override
    public DiscoverResponse phy(int identifier) {
      return Smp.discover(identifier).readResponse(management.describe(expander.phy(identifier)));
    }

    @Override
    protected LocalPhy localPhy(int phy) {
      return new PhyHandle(
          expander.site(), phy, expander.sasAddress(), expander.phy(phy).link(), this::isPowered);
    }

    @Override
    protected boolean isPowered() {
      return context == this;
    }

    @Override
    protected <R extends SmpResponse> Submission<R> send(SasAddress target, SmpRequest<R> request) {
      return client.send(Route.to(target), request);
    }

    private void note(Supplier<String> text) {
      if (expander.site().isTracing()) {
        expander.site().trace(Layer.APPLICATION, TraceEvent.Kind.NOTE, text.get());
      }
    }

    @Override
    public boolean configuresOthers() {
      return expander.settings().configuresOthers();
    }

    @Override
    public boolean tableToTableSupported() {
      return expander.settings().tableToTable();
    }

    @Override
    public boolean setRoute(SasAddress destination, Set<Integer> phys, OptionalInt zoneGroup) {
      phys.forEach(this::checkPhy);
      return !isPowered()
          || expander
              .expanderBasedRouteTable()
              .put(destination, ImmutableSet.copyOf(phys), zoneGroup);
    }

    @Override
    public void removeRoute(SasAddress destination) {
      if (isPowered()) {
        expander.expanderBasedRouteTable().remove(destination);
      }
    }

    @Override
    public void beginConfiguring() {
      if (isPowered()) {
        expander.setSelfConfiguring(true);
        note(() -> "SELF CONFIGURING is set");
      }
    }

    @Override
    public void endConfiguring(Set<Integer> sparedPhys) {
      if (isPowered() && expander.isSelfConfiguring()) {
        expander.setSelfConfiguring(false);
        note(() -> "SELF CONFIGURING is cleared");
        expander
            .bpp()
            .originateChangeExcept(
                sparedPhys.stream()
                    .flatMap(phy -> expander.phy(phy).port().stream())
                    .collect(toImmutableSet()));
      }
    }

    @Override
    public void log(SelfConfigurationStatus status) {
      if (isPowered()) {
        expander.selfConfigurationStatuses().add(status);
        note(() -> "self-configuration " + status);
      }
    }

    @Override
    public void setLevelsCompleted(int phy, int levels) {
      checkArgument(levels >= 0, "%s cannot have completed %s levels", expander, levels);
      if (isPowered()) {
        expander.phy(phy).setSelfConfigurationLevelsCompleted(levels);
      }
    }
  }
}
