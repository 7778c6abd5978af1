package org.sassim.domain.sata;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.Cure;

/** The failure of a SATA disk that takes commands, but neither begins nor ends one. */
public final class Hang {
  private final List<Runnable> held = new ArrayList<>(0);
  private @Nullable Cure until;

  Hang() {}

  public void begin(Cure cure) {
    until = cure;
  }

  /** Goes on with the commands that are still there. */
  public void end() {
    until = null;
    List<Runnable> steps = List.copyOf(held);
    held.clear();
    steps.forEach(Runnable::run);
  }

  public boolean lasts() {
    return until != null;
  }

  /** Takes a step of a command now, or when the hang ends. */
  void pass(Runnable step) {
    if (until == null) {
      step.run();
    } else {
      held.add(step);
    }
  }

  void commandsAborted() {
    held.clear();
  }

  /** Ends the hang if a reset is strong enough. That has aborted every command, so none goes on. */
  void treat(Cure applied) {
    if (until != null && applied.compareTo(until) >= 0) {
      until = null;
    }
  }
}
