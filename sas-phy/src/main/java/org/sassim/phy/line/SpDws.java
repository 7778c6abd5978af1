package org.sassim.phy.line;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.coding.DwordKind;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;

/**
 * SP_DWS (6.9): three primitives give dword synchronization, and four invalid dwords that were not
 * each nullified by two valid ones lose it.
 *
 * <p>Its caller reads DWS Lost from {@link #isSynchronized}, once it has dealt with the dword.
 */
public final class SpDws extends StateMachine<SpDws.State, SpDws.Transition> {
  private static final long RESET_TIMEOUT = Ticks.MILLISECOND;

  /** The states of 6.9.1. */
  public enum State implements MachineState {
    SP_DWS0("SP_DWS0:AcquireSync"),
    SP_DWS1("SP_DWS1:Valid1"),
    SP_DWS2("SP_DWS2:Valid2"),
    SP_DWS3("SP_DWS3:SyncAcquired"),
    SP_DWS4("SP_DWS4:Lost1"),
    SP_DWS5("SP_DWS5:Lost1Recovered"),
    SP_DWS6("SP_DWS6:Lost2"),
    SP_DWS7("SP_DWS7:Lost2Recovered"),
    SP_DWS8("SP_DWS8:Lost3"),
    SP_DWS9("SP_DWS9:Lost3Recovered");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  /** The transitions of 6.9. */
  public enum Transition implements MachineTransition<State> {
    ANY_TO_DWS0(null, State.SP_DWS0, "6.9.1"),
    DWS0_TO_DWS1(State.SP_DWS0, State.SP_DWS1, "6.9.3.2"),
    DWS1_TO_DWS0(State.SP_DWS1, State.SP_DWS0, "6.9.4.2"),
    DWS1_TO_DWS2(State.SP_DWS1, State.SP_DWS2, "6.9.4.3"),
    DWS2_TO_DWS0(State.SP_DWS2, State.SP_DWS0, "6.9.5.2"),
    DWS2_TO_DWS3(State.SP_DWS2, State.SP_DWS3, "6.9.5.3"),
    DWS3_TO_DWS0(State.SP_DWS3, State.SP_DWS0, "6.9.6.2"),
    DWS3_TO_DWS4(State.SP_DWS3, State.SP_DWS4, "6.9.6.3"),
    DWS4_TO_DWS0(State.SP_DWS4, State.SP_DWS0, "6.9.7.2"),
    DWS4_TO_DWS5(State.SP_DWS4, State.SP_DWS5, "6.9.7.3"),
    DWS4_TO_DWS6(State.SP_DWS4, State.SP_DWS6, "6.9.7.4"),
    DWS5_TO_DWS0(State.SP_DWS5, State.SP_DWS0, "6.9.8.2"),
    DWS5_TO_DWS3(State.SP_DWS5, State.SP_DWS3, "6.9.8.3"),
    DWS5_TO_DWS6(State.SP_DWS5, State.SP_DWS6, "6.9.8.4"),
    DWS6_TO_DWS0(State.SP_DWS6, State.SP_DWS0, "6.9.9.2"),
    DWS6_TO_DWS7(State.SP_DWS6, State.SP_DWS7, "6.9.9.3"),
    DWS6_TO_DWS8(State.SP_DWS6, State.SP_DWS8, "6.9.9.4"),
    DWS7_TO_DWS0(State.SP_DWS7, State.SP_DWS0, "6.9.10.2"),
    DWS7_TO_DWS4(State.SP_DWS7, State.SP_DWS4, "6.9.10.3"),
    DWS7_TO_DWS8(State.SP_DWS7, State.SP_DWS8, "6.9.10.4"),
    DWS8_TO_DWS0(State.SP_DWS8, State.SP_DWS0, "6.9.11.2"),
    DWS8_TO_DWS9(State.SP_DWS8, State.SP_DWS9, "6.9.11.3"),
    DWS9_TO_DWS0(State.SP_DWS9, State.SP_DWS0, "6.9.12.2"),
    DWS9_TO_DWS6(State.SP_DWS9, State.SP_DWS6, "6.9.12.3");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      this.edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final Pace pace;
  private final Runnable dwsReset;
  private final Timer resetTimeout;
  private boolean started;

  SpDws(Site site, Pace pace, Runnable dwsReset) {
    super(site, Layer.PHY, State.SP_DWS0, Transition.class);
    this.pace = pace;
    this.dwsReset = dwsReset;
    this.resetTimeout = timer("the DWS Reset Timeout", this::resetTimeoutExpired);
  }

  /** Start DWS. */
  void start() {
    started = true;
    pace.start(resetTimeout, RESET_TIMEOUT);
  }

  /** Stop DWS. */
  void stop() {
    started = false;
    resetTimeout.stop();
    if (state() != State.SP_DWS0) {
      take(Transition.ANY_TO_DWS0);
    }
  }

  /** Whether dwords are looked at: from Start DWS until Stop DWS or DWS Lost. */
  boolean isStarted() {
    return started;
  }

  /** Whether no dword boundary is known. */
  boolean isHunting() {
    return state() == State.SP_DWS0;
  }

  boolean isSynchronized() {
    return state().compareTo(State.SP_DWS3) >= 0;
  }

  /** Whether an invalid dword has yet to be nullified. */
  boolean isRecovering() {
    return state().compareTo(State.SP_DWS3) > 0;
  }

  void dwordReceived(DwordKind kind) {
    Transition transition =
        kind == DwordKind.INVALID ? onInvalid() : onValid(kind == DwordKind.PRIMITIVE);
    if (transition != null) {
      follow(transition);
    }
  }

  void incorrectMuxReceived() {
    follow(
        switch (state()) {
          case SP_DWS0, SP_DWS1, SP_DWS2 -> throw brokenInvariant("a MUX was read without sync");
          case SP_DWS3 -> Transition.DWS3_TO_DWS0;
          case SP_DWS4 -> Transition.DWS4_TO_DWS0;
          case SP_DWS5 -> Transition.DWS5_TO_DWS0;
          case SP_DWS6 -> Transition.DWS6_TO_DWS0;
          case SP_DWS7 -> Transition.DWS7_TO_DWS0;
          case SP_DWS8 -> Transition.DWS8_TO_DWS0;
          case SP_DWS9 -> Transition.DWS9_TO_DWS0;
        });
  }

  private @Nullable Transition onValid(boolean primitive) {
    return switch (state()) {
      case SP_DWS0 -> primitive ? Transition.DWS0_TO_DWS1 : null;
      case SP_DWS1 -> primitive ? Transition.DWS1_TO_DWS2 : null;
      case SP_DWS2 -> primitive ? Transition.DWS2_TO_DWS3 : null;
      case SP_DWS3 -> null;
      case SP_DWS4 -> Transition.DWS4_TO_DWS5;
      case SP_DWS5 -> Transition.DWS5_TO_DWS3;
      case SP_DWS6 -> Transition.DWS6_TO_DWS7;
      case SP_DWS7 -> Transition.DWS7_TO_DWS4;
      case SP_DWS8 -> Transition.DWS8_TO_DWS9;
      case SP_DWS9 -> Transition.DWS9_TO_DWS6;
    };
  }

  private @Nullable Transition onInvalid() {
    return switch (state()) {
      case SP_DWS0 -> null;
      case SP_DWS1 -> Transition.DWS1_TO_DWS0;
      case SP_DWS2 -> Transition.DWS2_TO_DWS0;
      case SP_DWS3 -> Transition.DWS3_TO_DWS4;
      case SP_DWS4 -> Transition.DWS4_TO_DWS6;
      case SP_DWS5 -> Transition.DWS5_TO_DWS6;
      case SP_DWS6 -> Transition.DWS6_TO_DWS8;
      case SP_DWS7 -> Transition.DWS7_TO_DWS8;
      case SP_DWS8 -> Transition.DWS8_TO_DWS0;
      case SP_DWS9 -> Transition.DWS9_TO_DWS0;
    };
  }

  private void follow(Transition transition) {
    boolean wasSynchronized = isSynchronized();
    take(transition);
    if (isSynchronized()) {
      resetTimeout.stop();
    } else if (wasSynchronized) {
      started = false;
    }
  }

  private void resetTimeoutExpired() {
    if (!isHunting()) {
      take(state() == State.SP_DWS1 ? Transition.DWS1_TO_DWS0 : Transition.DWS2_TO_DWS0);
    }
    dwsReset.run();
  }
}
