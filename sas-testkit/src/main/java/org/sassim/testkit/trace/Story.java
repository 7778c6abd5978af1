package org.sassim.testkit.trace;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.TraceEvent;

/**
 * The connections and commands of a run, as the viewer, the report and the text files show them.
 */
final class Story {
  /** What one event is part of. */
  record Role(@Nullable Connection connection, Meaning meaning) {}

  private final ConnectionFollower connections = new ConnectionFollower();
  private final CommandFollower commands;

  Story(Wiring wiring) {
    this(wiring, (command, last) -> {});
  }

  /** The action gets each command with the frame that ends it at its initiator. */
  Story(Wiring wiring, BiConsumer<Command, TraceEvent> whenAnswered) {
    commands = new CommandFollower(wiring, whenAnswered);
  }

  /** Takes the next event, in the order of beginnings or of ends. */
  Role follow(TraceEvent event) {
    Connection connection = connections.follow(event);
    return new Role(connection, commands.follow(event, connection));
  }
}
