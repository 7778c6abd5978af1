package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.Call;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.SasPorts;
import org.sassim.smp.topology.Topology;

/** A named device of a domain. */
public abstract sealed class Device implements Target
    permits Initiator, Expander, Disk, EndDevice, TestEquipment {
  private final Domain domain;
  private final Site site;
  private boolean switchedOn;
  private boolean powered;
  private boolean awaitsSpinUp;

  /** The call that added it. Test equipment has none. */
  @Nullable Call creation;

  Device(Domain domain, String name) {
    this.domain = domain;
    this.site = domain.simulation().site(name);
  }

  /** The name, which is unique in the domain and never travels on a wire. */
  public final String name() {
    return site.device();
  }

  @Override
  public final SasAddress sasAddress() {
    return phy(0).sasAddress();
  }

  /** The phys, by identifier. */
  public abstract List<Phy> phys();

  /** The phy with an identifier. */
  public final Phy phy(int identifier) {
    List<Phy> phys = phys();
    checkArgument(
        identifier >= 0 && identifier < phys.size(),
        "%s has no phy %s; its phys are 0 to %s",
        this,
        identifier,
        phys.size() - 1);
    return phys.get(identifier);
  }

  /**
   * Powers this device on, unless it is on. If its slot or chassis has no power, it waits for that.
   */
  public final void powerOn() {
    domain.simulation().checkOpen();
    switchedOn = true;
    followSupply();
  }

  /** Cuts the power, unless it is off. The device loses all but its medium and its saved values. */
  public final void powerOff() {
    domain.simulation().checkCaller();
    switchedOn = false;
    followSupply();
  }

  /** Whether the device has power. */
  public final boolean isPowered() {
    return powered;
  }

  /** The domain that holds this device. */
  public final Domain domain() {
    return domain;
  }

  /** Simulated time as this device's models see it. */
  public final Scheduler scheduler() {
    return site.scheduler();
  }

  /** The name. */
  @Override
  public final String toString() {
    return name();
  }

  abstract void start();

  abstract void stop();

  /** Starts or stops the device, if its switch or its supply has changed. */
  final void followSupply() {
    if (powered == (switchedOn && isSupplied())) {
      return;
    }
    powered = !powered;
    noteFault(!powered, "the power is %s", powered ? "on" : "off");
    if (powered) {
      start();
    } else {
      stop();
      site.scheduler().reset();
    }
  }

  /** A target takes its power from its slot, if it is in one. Hosts have their own. */
  boolean isSupplied() {
    return phys().stream().noneMatch(Phy::isInDeadSlot)
        || !(this instanceof Disk || describe(sasAddress()).initiators().isEmpty());
  }

  /** A cable at one of its phys was connected, plugged, pulled or removed. */
  void cablingChanged(Phy phy) {
    followSupply();
  }

  /** A disk on one of this device's cables began or ceased to wait for NOTIFY (ENABLE SPINUP). */
  void rescheduleNotify() {}

  /** Has the neighbours turn their periodic NOTIFY (ENABLE SPINUP) into events, or stop that. */
  final void setAwaitsSpinUp(boolean awaits) {
    if (awaitsSpinUp != awaits) {
      awaitsSpinUp = awaits;
      phys().forEach(phy -> phy.peer().ifPresent(peer -> peer.device().rescheduleNotify()));
    }
  }

  final boolean isSpinUpAwaitedOn(int phy) {
    return phy(phy).peer().filter(peer -> peer.device().awaitsSpinUp).isPresent();
  }

  /** What one of this device's addresses stands for. */
  abstract Topology.Device describe(SasAddress address);

  /**
   * Tells watchers of a fault that was injected here, or if it does not harm, of the end of one.
   */
  @FormatMethod
  final void noteFault(boolean harms, String format, Object... values) {
    noteFault(site, Layer.APPLICATION, harms, () -> String.format(Locale.ROOT, format, values));
  }

  static void noteFault(Site where, Layer layer, boolean harms, Supplier<String> text) {
    if (where.isTracing(layer, TraceEvent.Kind.NOTE)) {
      where.trace(layer, TraceEvent.Kind.NOTE, new Detail.Fault(text.get(), harms));
    }
  }

  final Site site() {
    return site;
  }

  final void checkPowered() {
    domain.simulation().checkOpen();
    checkState(switchedOn, "%s has no power; call domain.powerOn() first", this);
    checkState(powered, "%s has no power, since its slot or its chassis has none", this);
  }

  final List<Phy> freePhys(long count) {
    List<Phy> free = phys().stream().filter(Phy::isFree).limit(count).toList();
    checkArgument(
        free.size() == count,
        "%s has %s of its %s, and the cable needs %s; remove a cable or give it more phys",
        this,
        free.isEmpty() ? "no free phy" : "only " + free.size() + " free",
        phys().size(),
        count);
    return free;
  }

  /** Gives an end device a physical phy in one of its ports. */
  final Phy newPhy(int identifier, PhySettings settings, SasPorts ports, IdentifyFrame identity) {
    PhysicalPhy hardware = new PhysicalPhy(site.phy(identifier), settings);
    return new Phy(
        this,
        identifier,
        ports.sasAddress(),
        ports.addPhy(site.phy(identifier), hardware, identity),
        hardware);
  }
}
