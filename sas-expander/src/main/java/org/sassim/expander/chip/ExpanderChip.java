package org.sassim.expander.chip;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * The hardware of an expander: its phys, the connection manager and router with their tables, the
 * Broadcast propagation processor, the STP/SATA bridges, and its SMP ports. It routes and
 * propagates as the standard and its tables say. It answers no SMP request, and discovers nothing.
 *
 * <p>Firmware gets a new chip at each power on, with every setting at its default and empty route
 * tables. At power off its requests fail as {@link Failure.Kind#POWER_LOST}; from then on it and
 * its parts change nothing, and new requests never end. Only the library implements this interface.
 */
public interface ExpanderChip {
  /** The device's name, for messages. */
  String name();

  /** The address of the expander, its phys and its SMP ports. */
  SasAddress sasAddress();

  /** The device's time. Nothing begins on it once the power is gone. */
  Scheduler scheduler();

  /** Whether the device still has the power with which this chip was made. */
  boolean isPowered();

  /** Adds a line to the trace. The text is made only if someone watches. */
  void note(Supplier<String> text);

  /** The phys, by identifier, with the vacant and virtual ones. */
  List<ChipPhy> phys();

  /** The phy with an identifier. */
  ChipPhy phy(int identifier);

  /**
   * A phy as DISCOVER reports it, but for the self-configuration fields, which are the firmware's.
   * A vacant phy has the result PHY VACANT. Nothing is sent.
   */
  DiscoverResponse describe(int phy);

  /** The route table. */
  ExpanderRoutes routes();

  /** The zoning values. */
  ZoneTables zones();

  /** The backplane and the enclosure's port, if the expander has an enclosure or a chassis. */
  Optional<EnclosureHardware> enclosure();

  /**
   * Refuses every connection request, or those to which the rule is then narrowed, until the rule
   * is cancelled. Rules come before zoning, and the oldest that matches decides. Open connections
   * go on.
   *
   * @param openReject any OPEN_REJECT
   * @param reason what a {@code Reachability} gives as the cause
   */
  RejectRule reject(Primitive openReject, String reason);

  /** EXPANDER CHANGE COUNT: one, and one more for each Broadcast (Change) that was originated. */
  int changeCount();

  /** Originates a Broadcast on every port, from zone group 1. */
  void broadcast(BroadcastType type);

  /** The same with a BROADCAST REASON (table 267), from 0 to 14, under which it is counted. */
  void broadcast(BroadcastType type, int reason);

  /**
   * Originates Broadcast (Change) on the ports without these phys, from the zone groups of the
   * ports with them, as the end of self-configuration does (4.7.2).
   */
  void broadcastChangeExcept(Set<Integer> phys);

  /** How many such Broadcasts it has originated that concern no phy, or are Broadcast (Change). */
  long broadcastCount(BroadcastType type, int reason);

  /**
   * Sends a request from {@link Smp} through the expander's SMP initiator port. Requests to one
   * address take turns, and a refusal is a response like any other.
   *
   * @throws IllegalStateException if the expander is externally configurable, and so has no such
   *     port
   */
  <R extends SmpResponse> Submission<R> smp(SasAddress target, SmpRequest<R> request);

  /** The I_T nexus loss time of the SMP initiator port and the bridges; at first 2 s. */
  void setNexusLossTime(Duration time);

  /** The three limits of the STP target ports (10.4.3.18). Zero, as at first, is no limit. */
  void setStpTimeLimits(Duration busInactivity, Duration maximumConnect, Duration rejectToOpen);
}
