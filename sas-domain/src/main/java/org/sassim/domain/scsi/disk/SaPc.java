package org.sassim.domain.scsi.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.DiskPages;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/**
 * SA_PC, the power conditions of one logical unit (10.2.10.2), with its motor and the timers of the
 * Power Condition mode page. Spin-up begins as a Wait state is left.
 */
final class SaPc extends StateMachine<SaPc.State, SaPc.Transition> {
  enum State implements MachineState {
    POWERED_ON("SA_PC_0:Powered_On", PowerCondition.OFF),
    ACTIVE("SA_PC_1:Active", PowerCondition.ACTIVE),
    IDLE("SA_PC_2:Idle", PowerCondition.IDLE),
    STANDBY("SA_PC_3:Standby", PowerCondition.STANDBY),
    STOPPED("SA_PC_4:Stopped", PowerCondition.STOPPED),
    ACTIVE_WAIT("SA_PC_5:Active_Wait", PowerCondition.ACTIVE_WAIT),
    IDLE_WAIT("SA_PC_6:Idle_Wait", PowerCondition.IDLE_WAIT);

    private final String label;
    final PowerCondition condition;

    State(String label, PowerCondition condition) {
      this.label = label;
      this.condition = condition;
    }

    @Override
    public String label() {
      return label;
    }
  }

  enum Transition implements MachineTransition<State> {
    POWER_OFF(null, State.POWERED_ON, "10.2.10.2.1"),
    ON_TO_STOPPED(State.POWERED_ON, State.STOPPED, "10.2.10.2.2.2"),
    ON_TO_ACTIVE_WAIT(State.POWERED_ON, State.ACTIVE_WAIT, "10.2.10.2.2.3"),
    ACTIVE_TO_IDLE(State.ACTIVE, State.IDLE, "10.2.10.2.3.2"),
    ACTIVE_TO_STANDBY(State.ACTIVE, State.STANDBY, "10.2.10.2.3.3"),
    ACTIVE_TO_STOPPED(State.ACTIVE, State.STOPPED, "10.2.10.2.3.4"),
    IDLE_TO_ACTIVE(State.IDLE, State.ACTIVE, "10.2.10.2.4.2"),
    IDLE_TO_STANDBY(State.IDLE, State.STANDBY, "10.2.10.2.4.3"),
    IDLE_TO_STOPPED(State.IDLE, State.STOPPED, "10.2.10.2.4.4"),
    STANDBY_TO_STOPPED(State.STANDBY, State.STOPPED, "10.2.10.2.5.2"),
    STANDBY_TO_ACTIVE_WAIT(State.STANDBY, State.ACTIVE_WAIT, "10.2.10.2.5.3"),
    STANDBY_TO_IDLE_WAIT(State.STANDBY, State.IDLE_WAIT, "10.2.10.2.5.4"),
    STOPPED_TO_STANDBY(State.STOPPED, State.STANDBY, "10.2.10.2.6.2"),
    STOPPED_TO_ACTIVE_WAIT(State.STOPPED, State.ACTIVE_WAIT, "10.2.10.2.6.3"),
    STOPPED_TO_IDLE_WAIT(State.STOPPED, State.IDLE_WAIT, "10.2.10.2.6.4"),
    ACTIVE_WAIT_TO_ACTIVE(State.ACTIVE_WAIT, State.ACTIVE, "10.2.10.2.7.2"),
    ACTIVE_WAIT_TO_STANDBY(State.ACTIVE_WAIT, State.STANDBY, "10.2.10.2.7.3"),
    ACTIVE_WAIT_TO_STOPPED(State.ACTIVE_WAIT, State.STOPPED, "10.2.10.2.7.4"),
    ACTIVE_WAIT_TO_IDLE_WAIT(State.ACTIVE_WAIT, State.IDLE_WAIT, "10.2.10.2.7.5"),
    IDLE_WAIT_TO_IDLE(State.IDLE_WAIT, State.IDLE, "10.2.10.2.8.2"),
    IDLE_WAIT_TO_STANDBY(State.IDLE_WAIT, State.STANDBY, "10.2.10.2.8.3"),
    IDLE_WAIT_TO_STOPPED(State.IDLE_WAIT, State.STOPPED, "10.2.10.2.8.4"),
    IDLE_WAIT_TO_ACTIVE_WAIT(State.IDLE_WAIT, State.ACTIVE_WAIT, "10.2.10.2.8.5");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final DiskPages pages;
  private final long spinUpTime;
  private final BooleanSupplier mediumInUse;
  private final Runnable waitChanged;
  private final Timer spinUp = timer("the medium to spin up", this::spunUp);

  // Both are off by default, and made when a host first enables either.
  private @Nullable Timer idleTimer;
  private @Nullable Timer standbyTimer;

  /** The START STOP UNIT commands that end when the medium is ready. */
  private final List<ScsiTask> starters = new ArrayList<>();

  private boolean timersSuspended;
  private boolean byTimer;

  SaPc(
      Site site,
      DiskPages pages,
      long spinUpTime,
      BooleanSupplier mediumInUse,
      Runnable waitChanged) {
    super(site, Layer.APPLICATION, State.POWERED_ON, Transition.class);
    this.pages = pages;
    this.spinUpTime = spinUpTime;
    this.mediumInUse = mediumInUse;
    this.waitChanged = waitChanged;
  }

  void powerOn(boolean stopped) {
    take(stopped ? Transition.ON_TO_STOPPED : Transition.ON_TO_ACTIVE_WAIT);
    setTimersSuspended(false);
  }

  void powerOff() {
    take(Transition.POWER_OFF);
    setTimersSuspended(true);
  }

  /** NOTIFY (ENABLE SPINUP), from any port. */
  void enableSpinup() {
    if (isWaiting()) {
      take(
          state() == State.ACTIVE_WAIT
              ? Transition.ACTIVE_WAIT_TO_ACTIVE
              : Transition.IDLE_WAIT_TO_IDLE);
      if (spinUpTime == 0) {
        spunUp();
      } else {
        spinUp.start(spinUpTime);
      }
    }
  }

  void toActive() {
    request(
        switch (state()) {
          case IDLE -> Transition.IDLE_TO_ACTIVE;
          case STANDBY -> Transition.STANDBY_TO_ACTIVE_WAIT;
          case STOPPED -> Transition.STOPPED_TO_ACTIVE_WAIT;
          case IDLE_WAIT -> Transition.IDLE_WAIT_TO_ACTIVE_WAIT;
          case POWERED_ON, ACTIVE, ACTIVE_WAIT -> null;
        });
  }

  void toIdle() {
    request(
        switch (state()) {
          case ACTIVE -> Transition.ACTIVE_TO_IDLE;
          case STANDBY -> Transition.STANDBY_TO_IDLE_WAIT;
          case STOPPED -> Transition.STOPPED_TO_IDLE_WAIT;
          case ACTIVE_WAIT -> Transition.ACTIVE_WAIT_TO_IDLE_WAIT;
          case POWERED_ON, IDLE, IDLE_WAIT -> null;
        });
  }

  void toStandby() {
    request(
        switch (state()) {
          case ACTIVE -> Transition.ACTIVE_TO_STANDBY;
          case IDLE -> Transition.IDLE_TO_STANDBY;
          case STOPPED -> Transition.STOPPED_TO_STANDBY;
          case ACTIVE_WAIT -> Transition.ACTIVE_WAIT_TO_STANDBY;
          case IDLE_WAIT -> Transition.IDLE_WAIT_TO_STANDBY;
          case POWERED_ON, STANDBY -> null;
        });
  }

  void toStopped() {
    request(
        switch (state()) {
          case ACTIVE -> Transition.ACTIVE_TO_STOPPED;
          case IDLE -> Transition.IDLE_TO_STOPPED;
          case STANDBY -> Transition.STANDBY_TO_STOPPED;
          case ACTIVE_WAIT -> Transition.ACTIVE_WAIT_TO_STOPPED;
          case IDLE_WAIT -> Transition.IDLE_WAIT_TO_STOPPED;
          case POWERED_ON, STOPPED -> null;
        });
  }

  /** A command that needs the active power condition. It never starts a stopped unit. */
  void mediumAccessed() {
    if (state() != State.STOPPED) {
      toActive();
      restartTimers();
    }
  }

  /** Completes a command once no spin-up is awaited or under way. */
  void completeWhenSteady(ScsiTask task) {
    if (isWaiting() || isSpinningUp()) {
      starters.removeIf(ScsiTask::hasEnded);
      starters.add(task);
    } else {
      task.complete();
    }
  }

  /** While START STOP UNIT dictates the power condition, the timers do not (SBC-3). */
  void setTimersSuspended(boolean suspended) {
    timersSuspended = suspended;
    restartTimers();
  }

  void restartTimers() {
    if (idleTimer == null || standbyTimer == null) {
      if (!pages.hasTimers()) {
        return;
      }
      idleTimer = timer("the idle condition timer", () -> timerExpired(this::toIdle));
      standbyTimer = timer("the standby condition timer", () -> timerExpired(this::toStandby));
    }
    restart(idleTimer, pages.idleTicks());
    restart(standbyTimer, pages.standbyTicks());
  }

  boolean isWaiting() {
    return state() == State.ACTIVE_WAIT || state() == State.IDLE_WAIT;
  }

  boolean isSpinningUp() {
    return spinUp.isRunning();
  }

  boolean spins() {
    return state() == State.ACTIVE || state() == State.IDLE;
  }

  /** What REQUEST SENSE reports. With the key NOT READY, it also refuses media access. */
  Sense condition() {
    if (isSpinningUp()) {
      return notReady(AdditionalSense.LOGICAL_UNIT_IS_IN_PROCESS_OF_BECOMING_READY);
    }
    return switch (state()) {
      case ACTIVE -> noSense(AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION);
      case IDLE ->
          noSense(
              byTimer
                  ? AdditionalSense.IDLE_CONDITION_ACTIVATED_BY_TIMER
                  : AdditionalSense.IDLE_CONDITION_ACTIVATED_BY_COMMAND);
      case STANDBY ->
          noSense(
              byTimer
                  ? AdditionalSense.STANDBY_CONDITION_ACTIVATED_BY_TIMER
                  : AdditionalSense.STANDBY_CONDITION_ACTIVATED_BY_COMMAND);
      case POWERED_ON, STOPPED ->
          notReady(AdditionalSense.LOGICAL_UNIT_NOT_READY_INITIALIZING_COMMAND_REQUIRED);
      case ACTIVE_WAIT, IDLE_WAIT ->
          notReady(AdditionalSense.LOGICAL_UNIT_NOT_READY_NOTIFY_ENABLE_SPINUP_REQUIRED);
    };
  }

  @Override
  protected void enter(State entered) {
    waitChanged.run();
    if (!isWaiting() && !spins()) {
      spinUp.stop();
      endStarters(
          task ->
              task.fail(
                  notReady(AdditionalSense.LOGICAL_UNIT_NOT_READY_INITIALIZING_COMMAND_REQUIRED)));
    }
  }

  private void request(@Nullable Transition transition) {
    if (transition != null) {
      byTimer = false;
      take(transition);
    }
  }

  private void spunUp() {
    endStarters(ScsiTask::complete);
    restartTimers();
  }

  private void endStarters(Consumer<ScsiTask> end) {
    List<ScsiTask> waiting = List.copyOf(starters);
    starters.clear();
    waiting.forEach(end);
  }

  private void restart(Timer timer, OptionalLong ticks) {
    if (timersSuspended || ticks.isEmpty()) {
      timer.stop();
    } else {
      timer.startHousekeeping(ticks.getAsLong());
    }
  }

  /**
   * A timer only ever lowers the power condition. The end of an access or a spin-up restarts it.
   */
  private void timerExpired(Runnable lower) {
    boolean occupied =
        mediumInUse.getAsBoolean()
            || isSpinningUp()
            || !starters.stream().allMatch(ScsiTask::hasEnded);
    if (!occupied && (spins() || isWaiting())) {
      State before = state();
      lower.run();
      byTimer |= state() != before;
    }
  }

  private static Sense notReady(AdditionalSense reason) {
    return Sense.of(SenseKey.NOT_READY, reason);
  }

  private static Sense noSense(AdditionalSense reason) {
    return Sense.of(SenseKey.NO_SENSE, reason);
  }
}
