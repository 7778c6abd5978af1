package org.sassim.domain.sata;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** The spindle of a SATA disk. */
final class Spindle {
  private final DriveSettings settings;
  private final Timer spunUp;
  private final List<Runnable> waitingForSpindle = new ArrayList<>();
  private boolean spinning;
  private boolean starting;
  private boolean stuck;
  private int starts;

  Spindle(Site site, DriveSettings settings) {
    this.settings = settings;
    this.spunUp = site.timer("its spindle to come up to speed", this::reachSpeed);
  }

  boolean isSpinning() {
    return spinning;
  }

  int starts() {
    return starts;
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

  void abortAll() {
    waitingForSpindle.clear();
  }

  private void reachSpeed() {
    if (!stuck) {
      spinning = true;
      starts++;
      starting = false;
      List<Runnable> actions = ImmutableList.copyOf(waitingForSpindle);
      waitingForSpindle.clear();
      actions.forEach(Runnable::run);
    }
  }
}
