package org.sassim.domain.sata;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.BackEnd;
import org.sassim.domain.medium.Extent;
import org.sassim.domain.medium.Medium;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.stp.AtaBlocks;

/** The built-in ATA device server. */
final class AtaServer implements AtaDeviceServer {
  static final AtaResult ABORTED = AtaResult.failed(AtaResult.ABORTED);

  // The COUNT that CHECK POWER MODE returns.
  private static final int MODE_STANDBY = 0x00;
  private static final int MODE_IDLE = 0x80;
  private static final int MODE_ACTIVE = 0xFF;

  final Features features = new Features();
  final Spindle spindle;
  final BackEnd backEnd;
  final DriveHealth health;

  private final Site site;
  private final DriveSettings settings;
  private final Medium medium;
  private final Set<Promise<AtaResult>> underWay = new LinkedHashSet<>();
  private @Nullable StandbyTimer standbyTimer;
  private boolean idle;
  private boolean awaitsSpinUpCommand;
  private boolean awaitsFirstLink;

  AtaServer(Site site, DriveSettings settings, Medium medium) {
    this.site = site;
    this.settings = settings;
    this.medium = medium;
    this.spindle = new Spindle(site, settings);
    this.backEnd = new BackEnd(site, medium);
    this.health = new DriveHealth(site, medium);
    features.powersUpInStandby = settings.powersUpInStandby;
  }

  void powerOn() {
    features.powerOn();
    health.powerOn();
    idle = false;
    awaitsSpinUpCommand = features.powersUpInStandby;
    awaitsFirstLink = !awaitsSpinUpCommand;
  }

  void powerOff() {
    setStandbyTimer(0);
    spindle.spinDown();
    backEnd.powerOff();
    health.powerOff();
  }

  /** The disk spins up when it first has a link, which is what spin-up hold relies on (6.11). */
  void linkUp() {
    features.requestsPartial = false;
    if (!features.preservesSettings) {
      features.restoreDefaults();
      setStandbyTimer(0);
    }
    if (awaitsFirstLink) {
      awaitsFirstLink = false;
      spindle.spinUp();
    }
  }

  @Override
  public Pending<AtaResult> execute(AtaCommand command) {
    if (AtaBlocks.blocksOf(command) > 0) {
      return transfer(command);
    }
    return switch (command.code()) {
      case AtaCodes.IDENTIFY_DEVICE ->
          done(
              AtaResult.good()
                  .withData(
                      IdentifyPage.of(
                          settings, features, health.smartEnabled, awaitsSpinUpCommand)));
      case AtaCodes.READ_LOG_EXT ->
          done(AtaLogs.readGeneral(command, health, settings.queueDepth > 0));
      case AtaCodes.SMART -> new SmartCommand(this, command).execute();
      case AtaCodes.FLUSH_CACHE, AtaCodes.FLUSH_CACHE_EXT -> onceFlushed(command, () -> {});
      case AtaCodes.SET_FEATURES -> setFeatures(command);
      case AtaCodes.STANDBY_IMMEDIATE -> standBy(command);
      case AtaCodes.IDLE_IMMEDIATE -> becomeIdle(command);
      case AtaCodes.STANDBY, AtaCodes.IDLE -> withStandbyTimer(command);
      case AtaCodes.CHECK_POWER_MODE ->
          done(
              AtaResult.good()
                  .withCount(
                      !spindle.isSpinning() ? MODE_STANDBY : idle ? MODE_IDLE : MODE_ACTIVE));
      default -> done(ABORTED); // SLEEP too, which 7.10 forbids.
    };
  }

  /** A model that waits for one of the commands goes on. */
  @Override
  public void abortAll() {
    spindle.abortAll();
    ImmutableList.copyOf(underWay).forEach(promise -> end(promise, ABORTED));
  }

  private Pending<AtaResult> transfer(AtaCommand command) {
    long first = AtaBlocks.addressOf(command);
    int blocks = AtaBlocks.blocksOf(command);
    long bytes = AtaCodes.verifiesBlocks(command.code()) ? 0 : (long) blocks * medium.blockSize();
    boolean write = AtaCodes.writesBlocks(command.code());
    long end = Math.min(medium.blocks(), AtaBlocks.reachOf(command));
    if (first + blocks > end) {
      return done(AtaBlocks.failedAt(command, AtaResult.ID_NOT_FOUND, Math.max(first, end)));
    }
    if (bytes > AtaCodes.MOST_DATA_BYTES || (write && command.dataOut().limit() != bytes)) {
      return done(ABORTED);
    }
    idle = false;
    Extent extent = new Extent(first, blocks, write);
    return onceSpinning(command, promise -> access(command, extent, promise));
  }

  private void access(AtaCommand command, Extent extent, Promise<AtaResult> promise) {
    int blocks = (int) extent.blocks();
    boolean forced = AtaBlocks.forcesUnitAccess(command) || AtaCodes.verifiesBlocks(command.code());
    Runnable finish =
        () ->
            afterLatency(
                () ->
                    end(
                        promise,
                        extent.isWrite()
                            ? AtaResult.good()
                            : read(command, extent.block(), blocks)));
    Runnable onMedia = () -> backEnd.access(extent, () -> !underWay.contains(promise), finish);
    if (extent.isWrite()) { // At once, so that writes take effect in the order of their data.
      byte[] data = new byte[blocks * medium.blockSize()];
      command.dataOut().get(data);
      health.reallocate(extent.block(), blocks);
      if (medium.settings().hasWriteCache() && features.writeCache && !forced) {
        backEnd.writeToCache(extent.block(), data, blocks, finish);
      } else {
        medium.write(extent.block(), data, 0, blocks);
        onMedia.run();
      }
    } else if (forced) {
      backEnd.flush(onMedia);
    } else {
      onMedia.run();
    }
  }

  private void afterLatency(Runnable action) {
    long latency = medium.latency();
    if (latency == 0) {
      action.run();
    } else {
      site.scheduler().delay(Ticks.toDuration(latency)).onSuccess(unused -> action.run());
    }
  }

  private AtaResult read(AtaCommand command, long first, int blocks) {
    long bad = health.scan(first, blocks);
    if (bad != Medium.NO_BLOCK) {
      return AtaBlocks.failedAt(command, AtaResult.UNCORRECTABLE, bad);
    }
    if (AtaCodes.verifiesBlocks(command.code())) {
      return AtaResult.good();
    }
    byte[] data = new byte[blocks * medium.blockSize()];
    medium.read(first, 0, data, 0, data.length);
    return AtaResult.good().withData(data);
  }

  private Pending<AtaResult> withStandbyTimer(AtaCommand command) {
    int count = command.count() & 0xFF;
    if (count == StandbyTimer.RESERVED) {
      return done(ABORTED);
    }
    setStandbyTimer(count);
    return command.code() == AtaCodes.IDLE ? becomeIdle(command) : standBy(command);
  }

  private Pending<AtaResult> standBy(AtaCommand command) {
    if (health.isTesting()) {
      health.selfTests().abort();
    }
    return onceFlushed(command, spindle::spinDown);
  }

  private Pending<AtaResult> becomeIdle(AtaCommand command) {
    idle = true;
    return onceSpinning(command, promise -> end(promise, AtaResult.good()));
  }

  private void setStandbyTimer(int count) {
    if (standbyTimer != null) {
      standbyTimer.discard();
    }
    standbyTimer =
        count == 0
            ? null
            : new StandbyTimer(site, count, () -> backEnd.flush(this::standByIfUnused));
  }

  private void restartStandbyTimer() {
    if (standbyTimer != null) {
      standbyTimer.restart();
    }
  }

  /** The flush before it takes time, in which a command may have come. */
  private void standByIfUnused() {
    if (!underWay.isEmpty() || health.isTesting()) {
      restartStandbyTimer();
    } else if (standbyTimer != null && !standbyTimer.isRunning()) {
      spindle.spinDown();
    }
  }

  private Pending<AtaResult> setFeatures(AtaCommand command) {
    int subcommand = command.features() & 0xFF;
    if (subcommand != AtaCodes.SPIN_UP) {
      boolean cached = features.writeCache;
      if (!features.set(subcommand, command.count() & 0xFF)) {
        return done(ABORTED);
      }
      return cached && !features.writeCache
          ? onceFlushed(command, () -> {})
          : done(AtaResult.good());
    }
    spindle.spinUp();
    return onceSpinning(
        command,
        promise -> {
          awaitsSpinUpCommand = false;
          end(promise, AtaResult.good());
        });
  }

  /** After a power-up in standby nothing but SET FEATURES starts the spindle, and others hang. */
  Pending<AtaResult> onceSpinning(AtaCommand command, Consumer<Promise<AtaResult>> action) {
    Promise<AtaResult> promise = begin(command);
    if (!awaitsSpinUpCommand) {
      spindle.spinUp();
    }
    spindle.whenSpinning(() -> action.accept(promise));
    if (standbyTimer != null) {
      promise.pending().onSuccess(result -> restartStandbyTimer());
    }
    return promise.pending();
  }

  private Pending<AtaResult> onceFlushed(AtaCommand command, Runnable action) {
    Promise<AtaResult> promise = begin(command);
    backEnd.flush(
        () -> {
          if (underWay.contains(promise)) {
            action.run();
            end(promise, AtaResult.good());
          }
        });
    return promise.pending();
  }

  private Promise<AtaResult> begin(AtaCommand command) {
    Promise<AtaResult> promise = site.scheduler().promise(() -> site + "'s " + command);
    underWay.add(promise);
    return promise;
  }

  void end(Promise<AtaResult> promise, AtaResult result) {
    if (underWay.remove(promise)) {
      promise.succeed(result);
    }
  }

  Pending<AtaResult> done(AtaResult result) {
    return site.scheduler().completed(result);
  }
}
