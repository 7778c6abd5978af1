package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.ReportZonePermissionTableResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneLockResponse;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.ZoneValues;

/** Dialogues and observations that the tests of zoning share. */
final class Zoned {
  static final ZonePassword SECRET = ZonePassword.of("secret");

  static final int BURST = 8;

  private Zoned() {}

  static void bringUp(Domain domain) {
    domain.powerOn();
    domain.settle();
  }

  /** Long enough for a hot-plug retry, and for discovery after it. */
  static void rest(Domain domain) {
    domain.runFor(Duration.ofSeconds(1));
    domain.settle();
  }

  static Initiator hostOn(Expander expander, String name) {
    Initiator host = expander.domain().addInitiator(name, 1);
    expander.domain().connect(host, expander);
    return host;
  }

  /** Its latency makes it answer a read in a connection of its own, which zoning checks too. */
  static SasDisk diskOn(Expander expander, String name) {
    SasDisk disk =
        expander
            .domain()
            .addSasDisk(name, options -> options.mediaLatency(Duration.ofNanos(10_000)));
    expander.domain().connect(disk, expander);
    return disk;
  }

  static Cable cableOf(Device device) {
    return device.phy(0).cable().orElseThrow();
  }

  static SmpResult ask(Initiator host, Expander expander, SmpRequest<?> request) {
    return host.smp(expander, request).await().result();
  }

  /** Sends requests, each of which must be accepted. */
  static void tell(Initiator host, Expander expander, SmpRequest<?>... requests) {
    for (SmpRequest<?> request : requests) {
      host.smp(expander, request).await().checkAccepted();
    }
  }

  static SmpRequest<ZoneLockResponse> lock(ZonePassword password) {
    return ZoneSmp.zoneLock(password, Duration.ZERO);
  }

  /** The four steps on one expander whose password is zero. */
  static void configure(Initiator host, Expander expander, SmpRequest<?>... loads) {
    tell(host, expander, lock(ZonePassword.ZERO));
    tell(host, expander, loads);
    tell(host, expander, ZoneSmp.zoneActivate(), ZoneSmp.zoneUnlock());
    host.domain().settle();
  }

  static SmpRequest<?> phy(int phy, ZonePhyInformation information) {
    return ZoneSmp.configureZonePhyInformation().phy(phy, information);
  }

  static String raw(Initiator host, Expander expander, String request) {
    return HexFormat.of()
        .formatHex(host.smp(expander, HexFormat.of().parseHex(request.replace(" ", ""))).await());
  }

  static ReportGeneralResponse general(Initiator host, Expander expander) {
    return host.smp(expander, Smp.reportGeneral()).await();
  }

  static DiscoverResponse discover(Initiator host, Expander expander, int phy) {
    return host.smp(expander, Smp.discover(phy).ignoreZoneGroup()).await();
  }

  static Map<Integer, List<Integer>> table(Initiator host, Expander expander, ZoneValues values) {
    Map<Integer, List<Integer>> rows = new TreeMap<>();
    ReportZonePermissionTableResponse part;
    do {
      part = host.smp(expander, ZoneSmp.reportZonePermissionTable(values, rows.size())).await();
      rows.putAll(part.rows());
    } while (rows.size() < part.numberOfZoneGroups());
    return rows;
  }

  /** Whether a read succeeds. The only failure that is expected is a zone violation. */
  static boolean reads(Initiator host, Target disk) {
    try {
      host.read(disk, 0, 1).await();
      return true;
    } catch (OperationFailedException failure) {
      assertThat(failure).hasMessageContaining("ZONE VIOLATION");
      return false;
    }
  }

  /** Sends reads all at once, so that they spread over the lanes, and counts those that succeed. */
  static int successesOfABurst(Initiator host, Target disk) {
    List<byte[]> data = new ArrayList<>();
    for (int block = 0; block < BURST; block++) {
      host.read(disk, block, 4).onSuccess(data::add).onFailure(failure -> {});
    }
    host.domain().settle();
    return data.size();
  }

  /** What devices receive while an action runs and the domain settles. */
  static List<TraceEvent> received(Domain domain, Runnable action) {
    try (Trace trace = domain.trace(TraceFilter.WIRE.kinds(TraceEvent.Kind.RECEIVED))) {
      action.run();
      domain.settle();
      return trace.events();
    }
  }

  /** The names of the devices that receive a primitive because of an action. */
  static Set<String> hearers(Domain domain, Primitive primitive, Runnable action) {
    return received(domain, action).stream()
        .filter(event -> event.primitive().equals(Optional.of(primitive)))
        .map(TraceEvent::device)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
