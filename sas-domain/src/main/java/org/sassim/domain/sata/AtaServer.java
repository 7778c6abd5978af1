package org.sassim.domain.sata;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.sassim.domain.medium.Medium;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.stp.AtaBlocks;

/** The built-in ATA device server. */
final class AtaServer implements AtaDeviceServer {
  private static final AtaResult ABORTED = AtaResult.failed(AtaResult.ABORTED);

  // The COUNT that CHECK POWER MODE returns.
  private static final int MODE_STANDBY = 0x00;
  private static final int MODE_IDLE = 0x80;
  private static final int MODE_ACTIVE = 0xFF;

  private static final int LOG_DIRECTORY = 0x00;

  final Features features = new Features();
  final Mechanics mechanics;

  private final Site site;
  private final DriveSettings settings;
  private final Medium medium;
  private final Set<Promise<AtaResult>> underWay = new LinkedHashSet<>();
  private boolean idle;
  private boolean awaitsSpinUpCommand;
  private boolean awaitsFirstLink;

  AtaServer(Site site, DriveSettings settings, Medium medium) {
    this.site = site;
    this.settings = settings;
    this.medium = medium;
    this.mechanics = new Mechanics(site, settings);
    features.powersUpInStandby = settings.powersUpInStandby;
  }

  void powerOn() {
    features.powerOn();
    idle = false;
    awaitsSpinUpCommand = features.powersUpInStandby;
    awaitsFirstLink = !awaitsSpinUpCommand;
  }

  /** The disk spins up when it first has a link, which is what spin-up hold relies on (6.11). */
  void linkUp() {
    features.requestsPartial = false;
    if (awaitsFirstLink) {
      awaitsFirstLink = false;
      mechanics.spinUp();
    }
  }

  @Override
  public Pending<AtaResult> execute(AtaCommand command) {
    if (AtaBlocks.blocksOf(command) > 0) {
      return transfer(command);
    }
    return switch (command.code()) {
      case AtaCodes.IDENTIFY_DEVICE ->
          done(AtaResult.good().withData(IdentifyPage.of(settings, features, awaitsSpinUpCommand)));
      case AtaCodes.READ_LOG_EXT -> done(readLogDirectory(command));
      // Every write is on the medium when it completes, so there is nothing to flush.
      case AtaCodes.FLUSH_CACHE, AtaCodes.FLUSH_CACHE_EXT -> done(AtaResult.good());
      case AtaCodes.SET_FEATURES -> setFeatures(command);
      case AtaCodes.STANDBY, AtaCodes.STANDBY_IMMEDIATE -> {
        mechanics.spinDown();
        yield done(AtaResult.good());
      }
      case AtaCodes.IDLE, AtaCodes.IDLE_IMMEDIATE -> {
        idle = true;
        yield onceSpinning(command, promise -> end(promise, AtaResult.good()));
      }
      case AtaCodes.CHECK_POWER_MODE ->
          done(
              AtaResult.good()
                  .withCount(
                      !mechanics.isSpinning() ? MODE_STANDBY : idle ? MODE_IDLE : MODE_ACTIVE));
      default -> done(ABORTED); // SLEEP too, which 7.10 forbids.
    };
  }

  /** A model that waits for one of the commands goes on. */
  @Override
  public void abortAll() {
    mechanics.abortAll();
    ImmutableList.copyOf(underWay).forEach(promise -> end(promise, ABORTED));
  }

  private Pending<AtaResult> transfer(AtaCommand command) {
    long first = AtaBlocks.addressOf(command);
    int blocks = AtaBlocks.blocksOf(command);
    long bytes = (long) blocks * medium.blockSize();
    boolean write = AtaCodes.writesBlocks(command.code());
    if (!medium.holds(first, blocks)) {
      return done(
          AtaResult.failed(AtaResult.ID_NOT_FOUND).withLba(Math.max(first, medium.blocks())));
    }
    if (bytes > AtaCodes.MOST_DATA_BYTES || (write && command.dataOut().limit() != bytes)) {
      return done(ABORTED);
    }
    idle = false;
    return onceSpinning(
        command,
        promise -> {
          if (write) { // At once, so that writes take effect in the order of their data.
            byte[] data = new byte[(int) bytes];
            command.dataOut().get(data);
            medium.write(first, data, 0, blocks);
          }
          Runnable finish = () -> end(promise, write ? AtaResult.good() : read(first, blocks));
          mechanics.seek(first, () -> afterLatency(finish));
        });
  }

  private void afterLatency(Runnable action) {
    long latency = medium.latency();
    if (latency == 0) {
      action.run();
    } else {
      site.scheduler().delay(Ticks.toDuration(latency)).onSuccess(unused -> action.run());
    }
  }

  private AtaResult read(long first, int blocks) {
    long bad = medium.firstBadBlock(first, blocks);
    if (bad != Medium.NO_BLOCK) {
      return AtaResult.failed(AtaResult.UNCORRECTABLE).withLba(bad);
    }
    byte[] data = new byte[blocks * medium.blockSize()];
    medium.read(first, 0, data, 0, data.length);
    return AtaResult.good().withData(data);
  }

  /** The transport layer keeps the only other log, that of NCQ errors. */
  private AtaResult readLogDirectory(AtaCommand command) {
    if (command.lba() != LOG_DIRECTORY || command.count() != 1) {
      return ABORTED;
    }
    byte[] pagesByLog = new byte[IdentifyWords.BYTES];
    IdentifyWords.setNumber(pagesByLog, LOG_DIRECTORY, 1, 1);
    IdentifyWords.setNumber(pagesByLog, AtaCodes.NCQ_ERROR_LOG, 1, settings.queueDepth > 0 ? 1 : 0);
    return AtaResult.good().withData(pagesByLog);
  }

  private Pending<AtaResult> setFeatures(AtaCommand command) {
    int subcommand = command.features() & 0xFF;
    if (subcommand != AtaCodes.SPIN_UP) {
      return done(features.set(subcommand, command.count() & 0xFF) ? AtaResult.good() : ABORTED);
    }
    mechanics.spinUp();
    return onceSpinning(
        command,
        promise -> {
          awaitsSpinUpCommand = false;
          end(promise, AtaResult.good());
        });
  }

  /** After a power-up in standby nothing but SET FEATURES starts the spindle, and others hang. */
  private Pending<AtaResult> onceSpinning(AtaCommand command, Consumer<Promise<AtaResult>> action) {
    Promise<AtaResult> promise = site.scheduler().promise(() -> site + "'s " + command);
    underWay.add(promise);
    if (!awaitsSpinUpCommand) {
      mechanics.spinUp();
    }
    mechanics.whenSpinning(() -> action.accept(promise));
    return promise.pending();
  }

  private void end(Promise<AtaResult> promise, AtaResult result) {
    if (underWay.remove(promise)) {
      promise.succeed(result);
    }
  }

  private Pending<AtaResult> done(AtaResult result) {
    return site.scheduler().completed(result);
  }
}
