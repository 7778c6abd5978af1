package org.sassim.expander.bridge;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.queue.AtaQueue;
import org.sassim.transport.stp.AtaBlocks;
import org.sassim.transport.stp.DeviceTransport;

/**
 * The relay of a bridge with several affiliations, or with none (7.17.4). To each initiator it is
 * an ATA device of its own, and to the SATA device it is the only host. So that host's queue gives
 * every command a tag that is free, and keeps queued commands and others apart.
 */
final class SharedAccess implements Relay {
  /** A host retries a command that ends so. */
  private static final AtaResult LOST =
      AtaResult.failed(AtaResult.INTERFACE_CRC | AtaResult.ABORTED);

  private final Site site;
  private final SasAddress address;
  private final AtaQueue device;
  private final int blockSize;
  private final int queueDepth;
  private final Runnable whenFisWaits;
  private final Map<SasAddress, TaskFile> taskFiles = new LinkedHashMap<>();
  private @Nullable TaskFile connected;

  SharedAccess(
      Site site,
      SasAddress address,
      AtaQueue device,
      @Nullable IdentifyData identity,
      Runnable whenFisWaits) {
    this.site = site;
    this.address = address;
    this.device = device;
    this.blockSize = identity == null ? IdentifyWords.BYTES : identity.blockSize();
    this.queueDepth = identity == null ? 0 : identity.queueDepth();
    this.whenFisWaits = whenFisWaits;
    device.setDepth(queueDepth);
  }

  @Override
  public void connect(SasAddress initiator, SataChannel connection) {
    connected = taskFiles.computeIfAbsent(initiator, TaskFile::new);
    connected.link.connect(connection);
  }

  @Override
  public void disconnect() {
    TaskFile last = connected;
    connected = null;
    if (last != null) {
      last.link.disconnect();
    }
  }

  @Override
  public boolean hasFisFor(SasAddress initiator) {
    TaskFile taskFile = taskFiles.get(initiator);
    return taskFile != null && taskFile.transport.nextFisLength() > 0;
  }

  @Override
  public void stop() {
    disconnect();
    taskFiles.values().forEach(taskFile -> taskFile.transport.reset());
  }

  /** The device as one initiator sees it. */
  private final class TaskFile implements DeviceTransport.Device {
    final DeviceTransport transport = new DeviceTransport(site, this);
    final SataLink link = new SataLink(site, SataLink.End.DEVICE, transport);

    private final SasAddress initiator;

    TaskFile(SasAddress initiator) {
      this.initiator = initiator;
      transport.setQueueDepth(queueDepth);
    }

    @Override
    public int dataOutLength(AtaCommand command) {
      return AtaBlocks.bytesToWrite(command, blockSize);
    }

    @Override
    public void execute(AtaCommand command, Consumer<AtaResult> done) {
      TracedCommand.serve(
              site.simulation(), relayed(command), () -> device.submit(command, /* mark= */ 0))
          .onSuccess(done)
          .onFailure(failure -> done.accept(LOST));
    }

    private @Nullable TracedCommand relayed(AtaCommand command) {
      int tag = command.isQueued() ? command.tag() : TracedCommand.NO_TAG;
      return TracedCommand.isWanted(site)
          ? TracedCommand.relaying(
              site, new TracedCommand.Nexus("STP", initiator.toLong(), address.toLong(), tag))
          : null;
    }

    @Override
    public void abortAll() {
      // A reset of the device would hit the other initiators. The results are dropped instead.
    }

    @Override
    public void wake() {
      link.wake();
      whenFisWaits.run();
    }
  }
}
