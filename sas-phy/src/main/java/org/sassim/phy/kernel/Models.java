package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;

/**
 * Gives callbacks and blocking code their turns. A turn comes once the present event is over, and
 * so outside every state machine: the code may start operations or throw without harm to the
 * domain. No time passes before it, and no other timer expires.
 */
final class Models {
  private @Nullable Turn first;
  private @Nullable Turn last;
  private final Set<BlockingCode> unfinished = new LinkedHashSet<>();
  private @Nullable BlockingCode running;

  void later(Turn turn) {
    if (last == null) {
      first = turn;
    } else {
      last.next = turn;
    }
    last = turn;
  }

  boolean isTurnDue() {
    return first != null;
  }

  void takeTurn() {
    Turn turn = requireNonNull(first);
    first = turn.next;
    if (first == null) {
      last = null;
    }
    turn.site.runModel(turn.code);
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

  /** Ends all the chosen code, and only then throws what the first of it threw on its way out. */
  void cancel(Predicate<BlockingCode> chosen, Failure why) {
    ModelException first = null;
    for (BlockingCode code : unfinished()) {
      try {
        if (chosen.test(code)) {
          code.cancel(why);
        }
      } catch (ModelException thrown) {
        first = first == null ? thrown : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
