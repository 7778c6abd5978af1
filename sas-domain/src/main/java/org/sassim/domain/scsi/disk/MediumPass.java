package org.sassim.domain.scsi.disk;

import java.time.Duration;
import org.sassim.domain.medium.MediumSettings;
import org.sassim.domain.scsi.Media;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.SenseData;

/**
 * A format or a self-test, which takes as long as the media need to stream its blocks and may
 * outlast its command. A logical unit has one at a time.
 */
abstract class MediumPass {
  /** Keeps the end of a pass over an absurd medium within the range of the clock. */
  private static final double LONGEST_SECONDS = Duration.ofDays(365).toSeconds();

  final DiskServer disk;
  private final Timer timer;
  private long duration;

  MediumPass(DiskServer disk, String name) {
    this.disk = disk;
    this.timer = disk.unit().site().timer(name, this::finish);
  }

  /** Whether the logical unit is not ready meanwhile. */
  abstract boolean isExclusive();

  /** The additional sense code that tells of it. */
  abstract AdditionalSense activity();

  abstract void finished();

  /** It ends early, by a reset or a loss of power. */
  abstract void interrupted();

  /**
   * Begins the pass. It may last for hours, so settle() waits for it only until its command ends.
   */
  final void start(long blocks, ScsiTask command) {
    duration = streamingTime(disk.blocks().settings(), blocks);
    disk.setPass(this);
    if (duration == 0) {
      finish();
    } else {
      timer.start(duration);
      command.ended().onSuccess(ended -> detach());
    }
  }

  final boolean isRunning() {
    return timer.isRunning();
  }

  final void stop() {
    timer.discard();
    disk.setPass(null);
  }

  final void interrupt() {
    stop();
    interrupted();
  }

  /** Sense data that tells how far it is. */
  final Sense progress() {
    SenseKey key = isExclusive() ? SenseKey.NOT_READY : SenseKey.NO_SENSE;
    byte[] sense = Sense.of(key, activity()).bytes();
    double left = timer.deadline() - disk.unit().site().now();
    SenseData.setProgress(sense, 1 - left / duration);
    return Sense.of(sense);
  }

  private void detach() {
    if (timer.isRunning()) {
      timer.startHousekeeping(timer.deadline() - disk.unit().site().now());
    }
  }

  private void finish() {
    stop();
    finished();
  }

  private static long streamingTime(MediumSettings settings, long blocks) {
    double rate = Double.POSITIVE_INFINITY;
    if (settings.media() instanceof Media.Platters platters) {
      rate = (platters.outerRate() + platters.innerRate()) / 2;
    } else if (settings.media() instanceof Media.Flash flash) {
      rate = flash.rate();
    }
    double seconds = (double) blocks * settings.blockSize() / rate;
    return Math.round(Math.min(seconds, LONGEST_SECONDS) * Ticks.SECOND);
  }
}
