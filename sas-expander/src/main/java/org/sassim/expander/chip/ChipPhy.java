package org.sassim.expander.chip;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.model.Arrangement;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.smp.BroadcastType;

/** One phy of an {@link ExpanderChip}. Only the library implements this interface. */
public interface ChipPhy extends LocalPhy {
  /** Whether it has an identifier, but no hardware. */
  boolean isVacant();

  /** Whether it leads to a device inside the expander. */
  boolean isVirtual();

  /** Its STP/SATA bridge, if it supports SATA. */
  Optional<StpSataBridge> bridge();

  // The link

  /** Like {@link #linkReset()}, with another REASON in its IDENTIFY address frame. */
  void linkReset(ResetReason reason);

  /**
   * Whether a link reset sequence is under way, whoever began it. The retries with a neighbour that
   * is silent, or never identifies itself, do not count.
   */
  boolean isResetting();

  /** Sets the PARTIAL PATHWAY TIMEOUT VALUE: whole microseconds up to 15, and at first 7. */
  void setPartialPathwayTimeout(Duration timeout);

  /**
   * Whether it can transmit test patterns in this way.
   *
   * @param sata the PHY TEST PATTERN SATA bit
   * @param ssc the PHY TEST PATTERN SSC field (table 232)
   */
  boolean supportsTest(LinkRate rate, boolean sata, int ssc);

  /** Takes the link down and repeats a pattern, until {@link #stopTest} or a COMINIT (4.10). */
  void startTest(TestPattern pattern, LinkRate rate);

  /** Ends a phy test function, if one runs, with a link reset sequence. */
  void stopTest();

  /** Whether a phy test function runs. */
  boolean isTesting();

  // Phy events

  /**
   * Calls back once: when a counter has counted so many more events, or when a peak value detector
   * next sees at least this value. To hear of the next, call this again.
   */
  @CanIgnoreReturnValue
  Arrangement onThreshold(PhyEventSource source, long threshold, Runnable callback);

  /** The events since {@link #clearErrorLog}. Unlike {@link #count}, it stops at FFFFFFFFh. */
  long errorLogCount(PhyEventSource source);

  /** Sets each {@link #errorLogCount} to zero. */
  void clearErrorLog();

  /** Sets each peak value detector to zero. */
  void clearPeaks();

  // Spin-up of SAS disks (7.2.5.3.2). Only an attached SSP target gets a NOTIFY.

  /** Transmits one NOTIFY (ENABLE SPINUP). */
  void notifyEnableSpinUp();

  /**
   * Whether it transmits NOTIFY (ENABLE SPINUP) as its link comes up and in each millisecond, as it
   * does at first. Either value ends a {@link #repeatEnableSpinUp}.
   */
  void setEnablesSpinUp(boolean enables);

  /**
   * Transmits NOTIFY (ENABLE SPINUP) only at one time and after each period from then on. The
   * domain does not settle while a disk waits for that.
   *
   * @param first as {@link Scheduler#now} counts; it may be past
   */
  void repeatEnableSpinUp(Duration first, Duration period);

  // Broadcasts

  /**
   * Originates a Broadcast that concerns this phy, from its zone group. A Broadcast (Change) spares
   * the phy's port, and moves its PHY CHANGE COUNT (7.11).
   *
   * @param reason the BROADCAST REASON (table 267), from 0 to 14, under which it is counted
   */
  void broadcast(BroadcastType type, int reason);

  /** Moves the PHY CHANGE COUNT alone, so that whoever discovers next reads this phy anew. */
  void countChange();

  /** Propagates a Broadcast as if this phy had received it, as for a ZONED BROADCAST request. */
  void propagate(BroadcastType type, Set<Integer> sourceZoneGroups);

  /**
   * Says what becomes of the Broadcasts that this phy receives, and of the Broadcast (Change) that
   * its link causes. They are counted, and firmware hears of them, in any case.
   */
  void filterBroadcastsFrom(BroadcastType type, BroadcastFilter filter);

  /** Says what becomes of the Broadcasts that are to leave by this phy's port. */
  void filterBroadcastsTo(BroadcastType type, BroadcastFilter filter);

  /**
   * How many Broadcasts other than Broadcast (Change) it has originated for a reason; with reason
   * 15, how many of any type it has received from an end device.
   */
  long broadcastCount(BroadcastType type, int reason);
}
