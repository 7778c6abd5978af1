package org.sassim.phy.kernel;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives callbacks and blocking code their turns, each outside every state machine, so that one may
 * start operations or throw without harm to the domain.
 */
final class Models {
  private final Deque<Runnable> callbacks = new ArrayDeque<>();
  private final Set<BlockingCode> unfinished = new LinkedHashSet<>();
  private final Timer next;
  private @Nullable BlockingCode running;

  Models(Simulation simulation) {
    next = new Timer(simulation, "a callback", "its turn", this::runNext);
  }

  void later(Runnable callback) {
    callbacks.add(callback);
    next.trigger();
  }

  /** The blocking code whose turn it is. */
  @Nullable BlockingCode running() {
    return running;
  }

  void setRunning(@Nullable BlockingCode code) {
    running = code;
  }

  void started(BlockingCode code) {
    unfinished.add(code);
  }

  void finished(BlockingCode code) {
    unfinished.remove(code);
  }

  ImmutableList<BlockingCode> unfinished() {
    return ImmutableList.copyOf(unfinished);
  }

  private void runNext() {
    Runnable callback = callbacks.remove();
    if (!callbacks.isEmpty()) {
      next.trigger();
    }
    callback.run();
  }
}
