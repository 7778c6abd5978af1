package org.sassim.domain.sata;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataLink;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.stp.AtaBlocks;
import org.sassim.transport.stp.DeviceTransport;
import org.sassim.transport.stp.FisError;

/** A SATA disk above its phys: the link layer, the transport layer and the device server. */
public final class SataDrive {
  /** How long the link is idle before a disk that may ask for the Partial state does so. */
  private static final long IDLE_TIME = Ticks.MILLISECOND;

  private final Site site;
  private final Medium medium;
  private final AtaServer builtIn;
  private final UnaryOperator<AtaDeviceServer> model;
  private final DeviceTransport transport;
  private final SataLink link;
  private final Timer firstFis;
  private final Timer idleLongEnough;

  private final Hang hang = new Hang();
  private AtaDeviceServer server;
  private int queuedCommandsToFail;

  /** The channel of the link that is up. Behind a port selector it may be one of two. */
  private @Nullable SataChannel channel;

  private long firstFisDelay;
  private long silentResets;

  /** The model is handed the built-in server at each power on. */
  public SataDrive(Site site, DriveSettings settings, UnaryOperator<AtaDeviceServer> model) {
    this.site = site;
    this.model = model;
    medium = new Medium(settings.medium);
    builtIn = new AtaServer(site, settings, medium);
    server = builtIn;
    transport = new DeviceTransport(site, new Commands());
    transport.setQueueDepth(settings.queueDepth);
    link = new SataLink(site, SataLink.End.DEVICE, transport);
    link.setDrainPeriod(settings.drainPeriod);
    firstFis = site.timer("its turn to send its first FIS", this::sendFirstFis);
    idleLongEnough = site.timer("its turn to ask for the Partial state", this::requestPartial);
  }

  /** Puts the link layer on a phy. */
  public PhyLink addPhy(Site phySite, PhyLayer layer) {
    SataPhy sata = new SataPhy(phySite, layer, new HostPort());
    return PhyLink.ofSataDevice(phySite, layer, sata);
  }

  public Medium medium() {
    return medium;
  }

  public boolean isSpinning() {
    return builtIn.spindle.isSpinning();
  }

  public Hang hang() {
    return hang;
  }

  public void failQueuedCommands(int commands) {
    queuedCommandsToFail = commands;
  }

  public void setFailurePredicted(boolean predicted) {
    builtIn.health.predictsFailure = predicted;
  }

  public void setTemperature(int celsius) {
    builtIn.health.temperature = celsius;
  }

  public void setSpindleStuck(boolean stuck) {
    builtIn.spindle.setStuck(stuck);
  }

  public void setFirstFisDelay(long ticks) {
    firstFisDelay = ticks;
  }

  /** Sends no first FIS after so many of the next link resets. */
  public void setSilentResets(long resets) {
    silentResets = resets;
  }

  public void powerOn() {
    hang.treat(Cure.POWER_CYCLE);
    builtIn.powerOn();
    server =
        site.callModel(
            () -> requireNonNull(model.apply(builtIn), "the device server factory returned null"));
  }

  public void powerOff() {
    leaveLink();
    builtIn.powerOff();
  }

  private void sendFirstFis() {
    builtIn.health.phyEvents.count(PhyEventLog.Counter.SIGNATURES);
    transport.sendSignature();
  }

  private void leaveLink() {
    channel = null;
    firstFis.stop();
    idleLongEnough.stop();
    link.disconnect();
    transport.reset();
  }

  private void requestPartial() {
    if (builtIn.features.requestsPartial && transport.isIdle()) {
      link.requestPartial();
    }
  }

  private final class HostPort implements SataPhy.Port {
    private @Nullable SataChannel own;

    @Override
    public void linkUp(SataChannel started, LinkRate rate) {
      if (channel != null) {
        leaveLink();
      }
      own = started;
      channel = started;
      hang.treat(Cure.HARD_RESET);
      builtIn.linkUp();
      link.connect(started);
      if (silentResets > 0) {
        silentResets--;
      } else {
        firstFis.start(firstFisDelay);
      }
    }

    @Override
    public void linkDown() {
      if (channel != null && channel.equals(own)) {
        builtIn.health.phyEvents.count(PhyEventLog.Counter.LINK_LOSSES);
        leaveLink();
      }
    }
  }

  private final class Commands implements DeviceTransport.Device {
    private int aborts;

    @Override
    public int dataOutLength(AtaCommand command) {
      if (AtaCodes.writesBlocks(command.code())) {
        return AtaBlocks.bytesToWrite(command, medium.blockSize());
      }
      return site.askModel(() -> checked(server.dataOutLength(command)), 0);
    }

    private static int checked(int bytes) {
      checkArgument(
          bytes >= 0 && bytes <= AtaCodes.MOST_DATA_BYTES && bytes % Integer.BYTES == 0,
          "a data-out length is whole dwords, and at most 256 MiB, not %s bytes",
          bytes);
      return bytes;
    }

    @Override
    public void execute(AtaCommand command, Consumer<AtaResult> done) {
      int abortsBefore = aborts;
      site.runModelLater(
          () -> {
            if (aborts == abortsBefore) {
              hang.pass(() -> start(command, result -> hang.pass(() -> done.accept(result))));
            }
          });
    }

    private void start(AtaCommand command, Consumer<AtaResult> done) {
      if (command.isQueued() && queuedCommandsToFail > 0) {
        queuedCommandsToFail--;
        done.accept(AtaResult.failed(AtaResult.ABORTED));
        return;
      }
      server
          .execute(command)
          .onFailure(cause -> done.accept(AtaResult.failed(AtaResult.ABORTED)))
          .onSuccess(
              result -> {
                done.accept(result);
                if (builtIn.features.requestsPartial) {
                  idleLongEnough.start(IDLE_TIME);
                }
              });
    }

    /** A wrapper that is a lambda passes nothing on, so the built-in server is told too. */
    @Override
    public void abortAll() {
      builtIn.abortAll();
      hang.commandsAborted();
      aborts++;
      site.runModelLater(server::abortAll);
    }

    @Override
    public boolean completesSoftReset() {
      hang.treat(Cure.LOGICAL_UNIT_RESET);
      return !hang.lasts();
    }

    @Override
    public void wasReset(boolean hadCommands) {
      builtIn.health.wasReset(hadCommands);
    }

    @Override
    public void commandFailed(AtaCommand command, AtaResult result) {
      builtIn.health.commandFailed(command, result);
    }

    @Override
    public void fisFailed(FisError error) {
      builtIn.health.fisFailed(error);
    }

    @Override
    public void wake() {
      link.wake();
    }
  }
}
