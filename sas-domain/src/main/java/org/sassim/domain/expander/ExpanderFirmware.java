package org.sassim.domain.expander;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.primary.BareEnclosure;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunctions;

/**
 * The firmware of an expander. It hears what its {@link ExpanderChip} reports, and answers the
 * requests for the expander's SMP target port and its enclosure. A subclass overrides what it wants
 * to do itself, and the rest goes to the firmware that it wraps:
 *
 * <pre>{@code
 * options.firmware((chip, builtIn) -> new ExpanderFirmware(builtIn) {
 *   public void start() {
 *     super.start();
 *     chip.phys().forEach(phy -> phy.onThreshold(PhyEventSource.INVALID_DWORD, 100, phy::disable));
 *   }
 * });
 * }</pre>
 *
 * <p>Firmware lasts from power on to power off. Its methods must not block: blocking code goes into
 * {@link Scheduler#start}.
 */
public abstract class ExpanderFirmware {
  private final @Nullable ExpanderFirmware inner;

  /** Firmware that passes on whatever it does not override. */
  protected ExpanderFirmware(ExpanderFirmware inner) {
    this.inner = requireNonNull(inner);
  }

  /** Firmware that stands alone. It ignores the events that it lacks. */
  protected ExpanderFirmware() {
    this.inner = null;
  }

  // What the chip reports

  /** The power is on, and no link is up yet. The built-in firmware starts its discovery here. */
  public void start() {
    tell(ExpanderFirmware::start);
  }

  /** A phy has received an IDENTIFY address frame, or its bridge is ready with a SATA disk. */
  public void linkUp(int phy, LinkPartner partner) {
    tell(firmware -> firmware.linkUp(phy, partner));
  }

  /** A phy has lost the link of which {@link #linkUp} told. */
  public void linkDown(int phy) {
    tell(firmware -> firmware.linkDown(phy));
  }

  /**
   * A phy's link has caused a Broadcast (Change) (7.11). This follows each {@link #linkUp} and
   * {@link #linkDown}, and also tells of SATA spin-up hold, of a SATA link whose disk is not ready
   * yet, and of a port selector.
   */
  public void phyChanged(int phy) {
    tell(firmware -> firmware.phyChanged(phy));
  }

  /** A phy has received a Broadcast. The chip has propagated it, unless a filter was set. */
  public void broadcastReceived(int phy, BroadcastType type) {
    tell(firmware -> firmware.broadcastReceived(phy, type));
  }

  /**
   * A Broadcast is to go to an attached expander inside the ZPSDS. That takes a ZONED BROADCAST
   * request, which the chip leaves to the firmware (4.9.5).
   */
  public void zonedBroadcastDue(
      SasAddress neighbour, BroadcastType type, Set<Integer> sourceZoneGroups) {
    tell(firmware -> firmware.zonedBroadcastDue(neighbour, type, sourceZoneGroups));
  }

  /** What the backplane senses of a part has changed, or a slot's power was switched. */
  public void partChanged(EnclosurePart part) {
    tell(firmware -> firmware.partChanged(part));
  }

  // What the expander is asked

  /**
   * Answers an SMP request, as {@link SmpFunctions#serve} does. Firmware that stands alone must
   * override this.
   */
  public Pending<byte[]> smp(SmpExchange exchange) {
    return inner("smp").smp(exchange);
  }

  /**
   * Executes a command for the enclosure, as {@link DeviceServer#execute} does. Unless firmware
   * that stands alone overrides this, the enclosure has INQUIRY and the other primary commands, but
   * no SES page.
   */
  public void scsi(ScsiTask task) {
    TaskServices.handOver(task);
    if (inner == null) {
      BareEnclosure.execute(task);
    } else {
      inner.scsi(task);
    }
  }

  /**
   * Announces reduced functionality (4.6.8), as {@code Expander.reduceFunctionality} describes.
   *
   * @param phys those to which no request is to be routed meanwhile
   * @param smpTarget whether the SMP target port is to be out of reach too
   */
  public void reduceFunctionality(Duration time, Set<Integer> phys, boolean smpTarget) {
    inner("reduceFunctionality").reduceFunctionality(time, phys, smpTarget);
  }

  private void tell(Consumer<ExpanderFirmware> news) {
    if (inner != null) {
      news.accept(inner);
    }
  }

  private ExpanderFirmware inner(String method) {
    if (inner == null) {
      throw new UnsupportedOperationException(
          "this firmware has no "
              + method
              + "(); override it, or pass the built-in firmware to super");
    }
    return inner;
  }
}
