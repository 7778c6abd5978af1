package org.sassim.domain.access;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.reflect.Reflection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Cable;
import org.sassim.domain.Chassis;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.Trace;
import org.sassim.domain.Wires;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.trace.TraceEvent;

/**
 * The way from the public types to the layers behind them. It keeps internal types out of public
 * signatures, as the JDK's shared secrets do.
 */
public abstract class DomainAccess {
  public static final long NO_OPEN_REQUEST = -1;

  /** Set once, as {@link Wires} is initialized, to an object without state. */
  private static volatile @Nullable DomainAccess instance;

  /** Makes the one phy of a piece of test equipment. */
  public interface Equipment {
    PhyLink attach(Site site, PhysicalPhy phy, IdentifyFrame identity);
  }

  protected DomainAccess() {}

  public static DomainAccess get() {
    if (instance == null) {
      Reflection.initialize(Wires.class);
    }
    return requireNonNull(instance);
  }

  public static void install(DomainAccess access) {
    checkState(instance == null, "the access to domains is installed once");
    instance = access;
  }

  public abstract Simulation simulation(Domain domain);

  public abstract Zoning zoning(Expander expander);

  /**
   * If an expander's options ask for an enclosure, adds a phy for it unless they have placed one.
   * Then, unless they name a chassis, takes their slots' phys away and hands those to a caller who
   * chooses one.
   */
  public abstract void houseEnclosure(ExpanderOptions options, Consumer<List<Integer>> housing);

  /** The virtual phy that an expander's options ask for. */
  public abstract OptionalInt virtualPhy(ExpanderOptions options);

  /** Frees the phys of a cable, which stays usable, until the result is run. */
  public abstract Runnable setAside(Cable cable);

  /**
   * Makes an initiator act as if it had only the port with this address, until the result is run.
   *
   * @throws IllegalStateException if it has no power, or a driver that chooses its own routes
   */
  public abstract Runnable confine(Initiator initiator, SasAddress port);

  /** Gives an initiator another driver at its next power on, until the result is run. */
  public abstract Runnable replaceDriver(
      Initiator initiator, BiFunction<HostAdapter, HostDriver, HostDriver> factory);

  /** The call that added a device, unless it is test equipment. */
  public abstract Optional<Call> creationOf(Device device);

  /** Each chassis of a domain, with the call that added it. */
  public abstract Map<Chassis, Call> chassisOf(Domain domain);

  /** The calls that gave a cable its present settings. */
  public abstract List<Call> settingsOf(Cable cable);

  public abstract BusyTimes busyTimes();

  /** Whether a cable can be connected. */
  public abstract boolean isFree(Phy phy);

  /** Says that a trace explains a failed test, so that its page opens at the commands. */
  public abstract void markAsOfFailure(Trace trace);

  public abstract boolean isOfFailure(Trace trace);

  /** The wiring during a trace. */
  public abstract WiringLog wiring(Trace trace);

  /** Whether nothing arrived of what a trace shows as transmitted, even beyond its filter. */
  public abstract boolean isLost(Trace trace, TraceEvent sent);

  /** The one object of a class that the testkit keeps with a domain. */
  public abstract <T> T attachment(Domain domain, Class<T> type, Function<Domain, T> maker);

  /** Leaves these out of {@link Domain#devices}, in place of those that were left out before. */
  public abstract void unlist(Domain domain, Set<Device> devices);

  /**
   * A number that changes whenever a caller's request to an initiator begins or ends, or {@link
   * #NO_OPEN_REQUEST}. While it stays the same, all that the driver sends is for the same requests.
   */
  public abstract long requestProgress(Initiator host);

  /** Each direction of each lane. */
  public abstract List<Lane> lanes(Wires wires);

  /**
   * Adds an end device of one phy, and powers it on.
   *
   * @param protocols those for which it says that it is both an initiator and a target
   */
  public abstract Device addEquipment(
      Domain domain,
      String name,
      Set<Protocol> protocols,
      PhySettings settings,
      Equipment equipment);
}
