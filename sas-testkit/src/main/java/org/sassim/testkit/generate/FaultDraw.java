package org.sassim.testkit.generate;

import static org.sassim.testkit.generate.Fault.Victim.ACK;
import static org.sassim.testkit.generate.Fault.Victim.BROADCAST;
import static org.sassim.testkit.generate.Fault.Victim.CLOSE;
import static org.sassim.testkit.generate.Fault.Victim.COMMAND;
import static org.sassim.testkit.generate.Fault.Victim.DATA;
import static org.sassim.testkit.generate.Fault.Victim.DATA_FIS;
import static org.sassim.testkit.generate.Fault.Victim.DONE;
import static org.sassim.testkit.generate.Fault.Victim.IDENTIFY;
import static org.sassim.testkit.generate.Fault.Victim.OPEN;
import static org.sassim.testkit.generate.Fault.Victim.OPEN_ACCEPT;
import static org.sassim.testkit.generate.Fault.Victim.REGISTER_FIS_TO_DEVICE;
import static org.sassim.testkit.generate.Fault.Victim.REGISTER_FIS_TO_HOST;
import static org.sassim.testkit.generate.Fault.Victim.RESPONSE;
import static org.sassim.testkit.generate.Fault.Victim.RRDY;
import static org.sassim.testkit.generate.Fault.Victim.SET_DEVICE_BITS_FIS;
import static org.sassim.testkit.generate.Fault.Victim.SMP_REQUEST;
import static org.sassim.testkit.generate.Fault.Victim.SMP_RESPONSE;
import static org.sassim.testkit.generate.Fault.Victim.TASK;
import static org.sassim.testkit.generate.Fault.Victim.XFER_RDY;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.domain.scsi.Cure;
import org.sassim.testkit.fault.Moment;
import org.sassim.testkit.fault.Stage;

/** Turns rows of choices into faults, each of which may fall into the aftermath of the last. */
final class FaultDraw {
  /** The most choices that one fault takes. */
  static final int CHOICES = 12;

  private static final long MICROSECOND = 1_000;
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  /** Time enough for a link to come back and for discovery to follow. */
  private static final long QUIET_TIME = 600 * MILLISECOND;

  /** Longer than the timeouts of most drivers. */
  private static final long LONGEST_DELAY = 45 * SECOND;

  /** Just within the 1,900 microseconds of 7.18.1. */
  private static final long SLOWEST_SMP = 1_880 * MICROSECOND;

  private static final ImmutableList<Integer> FRAMES =
      ImmutableList.of(0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 29, 38, 50, 70, 100);

  /** The driver has to recover from these. */
  private static final ImmutableSet<Fault.Kind> TROUBLES =
      Sets.immutableEnumSet(
          Fault.Kind.HANG,
          Fault.Kind.SLOW_COMMANDS,
          Fault.Kind.NCQ_ERROR,
          Fault.Kind.LOST,
          Fault.Kind.FOREIGN_RESET);

  private static final ImmutableList<Fault.Victim> TO_SATA =
      ImmutableList.of(REGISTER_FIS_TO_DEVICE, DATA_FIS);
  private static final ImmutableList<Fault.Victim> FROM_SATA =
      ImmutableList.of(SET_DEVICE_BITS_FIS, REGISTER_FIS_TO_HOST, DATA_FIS);
  private static final ImmutableList<Fault.Victim> TO_TARGETS =
      ImmutableList.of(
          COMMAND,
          COMMAND,
          DATA,
          TASK,
          ACK,
          OPEN,
          OPEN_ACCEPT,
          RRDY,
          DONE,
          CLOSE,
          IDENTIFY,
          SMP_REQUEST);
  private static final ImmutableList<Fault.Victim> TO_HOSTS =
      ImmutableList.of(
          RESPONSE,
          RESPONSE,
          XFER_RDY,
          DATA,
          ACK,
          ACK,
          OPEN,
          OPEN_ACCEPT,
          RRDY,
          DONE,
          CLOSE,
          IDENTIFY,
          SMP_RESPONSE,
          BROADCAST);

  private static final ImmutableSet<Fault.Victim> OF_SCANS =
      Sets.immutableEnumSet(SMP_REQUEST, SMP_RESPONSE);
  private static final ImmutableSet<Fault.Victim> OF_RECOVERIES =
      Sets.immutableEnumSet(
          TASK, RESPONSE, ACK, SMP_REQUEST, REGISTER_FIS_TO_DEVICE, REGISTER_FIS_TO_HOST);

  /** A kind, with the phys at which it can strike, by device. */
  private record Option(Fault.Kind kind, String ownName, List<List<Phy>> places) {}

  private final List<? extends Device> devices;
  private final List<Option> options = new ArrayList<>();
  private @Nullable Phy lastPlace;
  private Fault.@Nullable Kind lastKind;
  private long start;
  private long end;

  FaultDraw(List<? extends Device> devices, Set<Fault.Kind> kinds) {
    this.devices = devices;
    for (Fault.Kind kind : Sets.immutableEnumSet(kinds)) {
      if (kind == Fault.Kind.OWN) {
        devices.forEach(this::addOwnKinds);
      } else {
        List<List<Phy>> places = FaultKinds.places(kind, devices);
        if (!places.isEmpty()) {
          options.add(new Option(kind, "", places));
        }
      }
    }
  }

  boolean isPossible() {
    return !options.isEmpty();
  }

  Fault next(Choices choose) {
    Option option = choose.among(options);
    Fault.Kind kind = option.kind;
    Phy elsewhere = choose.among(choose.among(option.places));
    Phy place =
        choose.oneIn(3)
                && lastPlace != null
                && option.places.stream().anyMatch(phys -> phys.contains(lastPlace))
            ? lastPlace
            : elsewhere;
    String device = place.device().name();
    Fault fault =
        kind == Fault.Kind.OWN
            ? Fault.own(option.ownName, device)
            : Fault.of(kind, device, place.identifier());
    Moment aim = choose.oneIn(3) ? nextMoment() : null;
    fault = timed(withDetail(fault, place, aim, choose), aim, choose);
    lastPlace = place;
    lastKind = kind;
    return fault;
  }

  private void addOwnKinds(Device device) {
    Stage.of(device.domain()).ownKinds().stream()
        .filter(own -> own.device().equals(device.name()))
        .forEach(
            own ->
                options.add(
                    new Option(Fault.Kind.OWN, own.name(), List.of(List.of(device.phy(0))))));
  }

  private Moment nextMoment() {
    return lastKind != null && TROUBLES.contains(lastKind) ? Moment.RECOVERY : Moment.SCAN;
  }

  /** A fault that is aimed at a scan or a recovery begins to wait as the one before it strikes. */
  private Fault timed(Fault fault, @Nullable Moment aim, Choices choose) {
    Fault waiting;
    if (aim == null) {
      start =
          choose.between(MICROSECOND, 150 * MILLISECOND)
              + choose.among(List.of(end + QUIET_TIME, end, start));
      waiting = fault.afterFrames(choose.among(FRAMES));
    } else if (aim == Moment.RECOVERY) {
      start += MICROSECOND;
      waiting = fault.inRecovery((int) choose.between(1, 5)).afterFrames(choose.below(3));
    } else {
      start = MICROSECOND + choose.among(List.of(start, end));
      waiting = fault.inScan((int) choose.between(1, 40));
    }
    long length = length(fault.kind(), choose);
    end = Math.max(end, start + length);
    return waiting.at(Duration.ofNanos(start)).lasting(Duration.ofNanos(length));
  }

  private Fault withDetail(Fault fault, Phy place, @Nullable Moment aim, Choices choose) {
    return switch (fault.kind()) {
      case HANG ->
          fault.curedBy(
              choose.among(
                  List.of(
                      Cure.LOGICAL_UNIT_RESET,
                      Cure.LOGICAL_UNIT_RESET,
                      Cure.HARD_RESET,
                      Cure.HARD_RESET,
                      Cure.POWER_CYCLE,
                      Cure.NONE)));
      case SLOW_COMMANDS ->
          fault.withDelay(Duration.ofNanos(choose.between(MILLISECOND, LONGEST_DELAY)));
      case SLOW_SMP -> fault.withDelay(Duration.ofNanos(choose.between(MILLISECOND, SLOWEST_SMP)));
      case DISK_REPLACED ->
          fault.withDelay(Duration.ofNanos(choose.between(50 * MILLISECOND, 3 * SECOND)));
      case MEDIUM_ERROR ->
          fault.inBlock(choose.below(Workload.blocksUsedOf(((Disk) place.device()).blocks())));
      case LOST, DAMAGED -> fault.hitting(choose.among(victimsIn(aim, victimsFrom(place))));
      case DISK_MOVED -> fault.to(choose.among(FaultKinds.withFreeBays(devices)).name());
      default -> fault;
    };
  }

  /** Those of the victims that a scan or a recovery consists of, if the link carries any. */
  private static List<Fault.Victim> victimsIn(@Nullable Moment aim, List<Fault.Victim> victims) {
    if (aim == null) {
      return victims;
    }
    List<Fault.Victim> fitting =
        victims.stream().filter((aim == Moment.SCAN ? OF_SCANS : OF_RECOVERIES)::contains).toList();
    return fitting.isEmpty() ? victims : fitting;
  }

  private static List<Fault.Victim> victimsFrom(Phy place) {
    Device from = place.device();
    Device to = place.peer().orElseThrow().device();
    if (from instanceof SataDisk || to instanceof SataDisk) {
      return from instanceof SataDisk ? FROM_SATA : TO_SATA;
    }
    List<Fault.Victim> victims = new ArrayList<>();
    if (!(FaultKinds.isTarget(from) || to instanceof Initiator)) {
      victims.addAll(TO_TARGETS);
    }
    if (!(from instanceof Initiator || FaultKinds.isTarget(to)) || victims.isEmpty()) {
      victims.addAll(TO_HOSTS);
    }
    if (FaultKinds.isTarget(from) || FaultKinds.isTarget(to)) {
      victims.removeAll(List.of(SMP_REQUEST, SMP_RESPONSE, BROADCAST));
    }
    return victims;
  }

  /**
   * Contact is lost for longer than an I_T nexus lives. Noise is short, as it costs events, and so
   * is whatever a host answers by trying again at once.
   */
  private static long length(Fault.Kind kind, Choices choose) {
    return switch (kind) {
      case UNPLUG, CUT, POWER_OFF, SLOW_SMP, REDUCED_FUNCTIONALITY, OWN ->
          choose.between(10 * MICROSECOND, 4 * SECOND);
      case BIT_ERRORS -> choose.between(10 * MICROSECOND, 5 * MILLISECOND);
      case BURST, LINK_RESET, HARD_RESET, EXPANDER_REBOOT, FOREIGN_RESET ->
          choose.between(2, 20 * MICROSECOND);
      case HANG -> choose.between(MILLISECOND, 100 * SECOND);
      case SLOW_COMMANDS, NCQ_ERROR, MEDIUM_ERROR -> choose.between(200 * MICROSECOND, SECOND);
      case LOST, DAMAGED -> choose.between(10 * MILLISECOND, 100 * SECOND);
      case TASK_SET_FULL -> choose.between(200 * MICROSECOND, 50 * MILLISECOND);
      case DISK_REPLACED, DISK_MOVED, FOREIGN_AFFILIATION, ZONING_CHANGE ->
          choose.between(100 * MILLISECOND, 8 * SECOND);
    };
  }
}
