package org.sassim.domain.sata;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/**
 * The spindle and the heads of a SATA disk. The heads sweep upwards and then return, so queued
 * commands get their turn by block address, and not in the order in which they came.
 */
final class Mechanics {
  private record Seek(long block, Runnable then) {}

  private final DriveSettings settings;
  private final Timer spunUp;
  private final Timer arrived;
  private final List<Runnable> waitingForSpindle = new ArrayList<>();
  private final List<Seek> waitingForHeads = new ArrayList<>();
  private @Nullable Seek underWay;
  private boolean spinning;
  private boolean starting;
  private boolean stuck;
  private long head;

  Mechanics(Site site, DriveSettings settings) {
    this.settings = settings;
    this.spunUp = site.timer("its spindle to come up to speed", this::reachSpeed);
    this.arrived = site.timer("its heads to reach a block", this::arrive);
  }

  boolean isSpinning() {
    return spinning;
  }

  /** A stuck spindle never comes up to speed. One that turns goes on turning. */
  void setStuck(boolean newStuck) {
    stuck = newStuck;
    if (starting && !stuck) {
      spinUp();
    }
  }

  void spinUp() {
    if (!spinning && !spunUp.isRunning()) {
      starting = true;
      spunUp.start(settings.medium.spinUpTime());
    }
  }

  void spinDown() {
    spinning = false;
    starting = false;
    spunUp.stop();
  }

  /** Runs an action once the spindle turns. It does not start the spindle. */
  void whenSpinning(Runnable action) {
    if (spinning) {
      action.run();
    } else {
      waitingForSpindle.add(action);
    }
  }

  /** Runs an action once the heads have reached a block. */
  void seek(long block, Runnable then) {
    if (settings.seekTime == 0) {
      then.run();
    } else {
      waitingForHeads.add(new Seek(block, then));
      moveHeads();
    }
  }

  void abortAll() {
    waitingForSpindle.clear();
    waitingForHeads.clear();
    underWay = null;
    arrived.stop();
  }

  private void reachSpeed() {
    if (!stuck) {
      spinning = true;
      starting = false;
      List<Runnable> actions = ImmutableList.copyOf(waitingForSpindle);
      waitingForSpindle.clear();
      actions.forEach(Runnable::run);
    }
  }

  private void moveHeads() {
    if (underWay != null || waitingForHeads.isEmpty()) {
      return;
    }
    long blocks = settings.medium.blocks();
    // The block under the heads comes last, so that a stream of commands for it starves no other.
    underWay =
        Collections.min(
            waitingForHeads,
            Comparator.comparingLong(seek -> Math.floorMod(seek.block - head - 1, blocks)));
    waitingForHeads.remove(underWay);
    arrived.start((long) ((double) Math.abs(underWay.block - head) / blocks * settings.seekTime));
    head = underWay.block;
  }

  private void arrive() {
    Seek ended = requireNonNull(underWay);
    underWay = null;
    ended.then.run();
    moveHeads();
  }
}
