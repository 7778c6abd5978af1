package org.sassim.domain.host;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * The firmware and driver of an initiator. It hears what its {@link HostAdapter} reports, and gets
 * every request that is made of the {@code Initiator}. A subclass overrides what it wants to do
 * itself, and the rest goes to the driver that it wraps:
 *
 * <pre>{@code
 * options.driver((adapter, builtIn) -> new HostDriver(builtIn) {
 *   int tag;
 *
 *   public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
 *     return adapter.scsi(routeTo(target), request.withTag(tag++ % 65_536));
 *   }
 * });
 * }</pre>
 *
 * <p>The layers of the built-in driver call each other through the outermost driver. So its {@link
 * #read} and {@link #write} use an overriding {@link #scsi}, its translation for SATA disks uses an
 * overriding {@link #ata}, and all use {@link #topology} and {@link #routeTo}.
 *
 * <p>A driver lasts from power on to power off. Its methods must not block: blocking code goes into
 * {@link Scheduler#start}.
 */
public abstract class HostDriver {
  private final @Nullable HostDriver inner;

  /** A driver that passes on whatever it does not override. */
  protected HostDriver(HostDriver inner) {
    this.inner = requireNonNull(inner);
  }

  /** A driver that stands alone. It ignores the events, and refuses the requests, that it lacks. */
  protected HostDriver() {
    this.inner = null;
  }

  // What the adapter reports

  /** The power is on, and no link is up yet. The built-in driver starts its discovery here. */
  public void start() {
    tell(HostDriver::start);
  }

  /**
   * The power is gone, or the domain closed. The adapter is dead by now, so this is only for
   * letting go of what lies outside the simulation, such as a file or a process.
   */
  public void stop() {
    tell(HostDriver::stop);
  }

  /** A phy has received an IDENTIFY address frame, or the first FIS of a SATA disk. */
  public void linkUp(int phy, LinkPartner partner) {
    tell(driver -> driver.linkUp(phy, partner));
  }

  /** A phy has lost the link of which {@link #linkUp} told. */
  public void linkDown(int phy) {
    tell(driver -> driver.linkDown(phy));
  }

  /**
   * {@link HostAdapter#describe} has changed. This follows each {@link #linkUp} and {@link
   * #linkDown}, and also tells of a SATA link whose first FIS has yet to come.
   */
  public void phyChanged(int phy) {
    tell(driver -> driver.phyChanged(phy));
  }

  /** A phy has received a Broadcast. */
  public void broadcastReceived(int phy, BroadcastType type) {
    tell(driver -> driver.broadcastReceived(phy, type));
  }

  /** An SSP target has sent a frame with a tag that is not in use, as for a forgotten command. */
  public void strayFrameReceived(SasAddress target) {
    tell(driver -> driver.strayFrameReceived(target));
  }

  // What the initiator is asked

  /** What discovery has found. A driver that stands alone has found nothing. */
  public Topology topology() {
    return inner == null ? Topology.builder().build() : inner.topology();
  }

  /** The route that discovery has found to an address, or else one that the port layer chooses. */
  public Route routeTo(SasAddress target) {
    return inner == null ? Route.to(target) : inner.routeTo(target);
  }

  /** Starts to discover everything anew. */
  public void rediscover() {
    tell(HostDriver::rediscover);
  }

  /**
   * Reads blocks.
   *
   * @param ports the addresses of the disk, any of which will do
   */
  public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long blockAddress, int blocks) {
    return inner("read").read(ports, lun, blockAddress, blocks);
  }

  /** Writes whole blocks. The array is the driver's to keep. */
  public Pending<Void> write(List<SasAddress> ports, Lun lun, long blockAddress, byte[] data) {
    return inner("write").write(ports, lun, blockAddress, data);
  }

  /** Executes a SCSI command, on a SAS or a SATA disk, and yields whatever status it ends with. */
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
    return inner("scsi").scsi(target, request);
  }

  /** Sends a task management function. */
  public Pending<TaskResponse> manage(
      SasAddress target, TaskFunction function, Lun lun, int tagToManage) {
    return inner("manage").manage(target, function, lun, tagToManage);
  }

  /** Executes an ATA command, and yields whatever registers it ends with. */
  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    return inner("ata").ata(target, command);
  }

  /** Resets a SATA disk by SRST, and yields its signature. */
  public Pending<AtaResult> softReset(SasAddress target) {
    return inner("softReset").softReset(target);
  }

  /**
   * Sends an SMP request, and yields the response. Neither has its CRC. The route is that of {@link
   * #routeTo}, unless the zone manager names a port.
   */
  public Pending<byte[]> smp(Route route, byte[] request) {
    return inner("smp").smp(route, request);
  }

  private void tell(Consumer<HostDriver> news) {
    if (inner != null) {
      news.accept(inner);
    }
  }

  private HostDriver inner(String method) {
    if (inner == null) {
      throw new UnsupportedOperationException(
          "this driver has no " + method + "(); override it, or pass the built-in driver to super");
    }
    return inner;
  }
}
