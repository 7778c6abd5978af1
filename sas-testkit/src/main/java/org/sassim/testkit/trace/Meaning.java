package org.sassim.testkit.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a transmission or an event means for commands: whose it is, and which it ends. */
record Meaning(List<Command> commands, List<Ending> endings) {
  static final Meaning NONE = new Meaning(List.of(), List.of());

  /** The answer to one command. */
  record Ending(Command command, boolean good, String text) {}

  static Meaning partOf(@Nullable Command command) {
    return command == null ? NONE : new Meaning(List.of(command), List.of());
  }

  static Meaning ending(@Nullable Command command, boolean good, String text) {
    return command == null ? NONE : ending(List.of(new Ending(command, good, text)));
  }

  static Meaning ending(List<Ending> endings) {
    return new Meaning(endings.stream().map(Ending::command).toList(), endings);
  }

  boolean isBadNews() {
    return endings.stream().anyMatch(ending -> !ending.good);
  }
}
