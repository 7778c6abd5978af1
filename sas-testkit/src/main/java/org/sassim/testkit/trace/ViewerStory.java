package org.sassim.testkit.trace;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Comparators;
import com.google.common.collect.ListMultimap;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Trace;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.TraceEvent;

/** The arrows, connections and commands of a trace, as the viewer's story.js reads them. */
final class ViewerStory {
  private static final int NONE = -1;

  /** A command is slow from this time on, or at so many times the median of its kind. */
  private static final Duration SLOW = Duration.ofSeconds(1);

  private static final int SLOW_FACTOR = 10;

  private final Trace trace;
  private final List<TraceEvent> events;
  private final List<Story.Role> roles = new ArrayList<>();
  private final List<@Nullable Arrow> arrowOfEvent = new ArrayList<>();
  private final Arrows arrows;
  private final IdentityHashMap<Arrow, Integer> offsets = new IdentityHashMap<>();
  private final IdentityHashMap<TraceEvent, Integer> indexes = new IdentityHashMap<>();
  private final SortedMap<Integer, Connection> connections = new TreeMap<>();
  private final SortedMap<Integer, Command> commands = new TreeMap<>();
  private final Map<PortPair, Integer> nexuses = new LinkedHashMap<>();

  /** The events of each command whose first command is another. */
  private final ListMultimap<Command, Integer> shared = ArrayListMultimap.create();

  ViewerStory(Trace trace, List<TraceEvent> events, Wiring wiring) {
    this.trace = trace;
    this.events = events;
    arrows = new Arrows(wiring);
    Story story = new Story(wiring);
    // The transport layer hands a FIS over before the wire shows whose it is.
    Map<Long, Integer> fisLines = new LinkedHashMap<>();
    for (TraceEvent event : events) {
      Story.Role role = story.follow(event);
      indexes.put(event, roles.size());
      Detail.of(event, Detail.FisLine.class)
          .filter(line -> event.kind() == TraceEvent.Kind.TRANSMITTED)
          .ifPresent(line -> fisLines.put(line.transmission(), roles.size()));
      Integer line = fisLines.remove(event.transmission());
      if (line != null) {
        roles.set(line, new Story.Role(null, role.meaning()));
      }
      roles.add(role);
      arrowOfEvent.add(arrows.follow(event));
    }
    for (int index = 0; index < events.size(); index++) {
      collect(index, roles.get(index));
    }
    int offset = 0;
    for (Arrow arrow : arrows.all) {
      offsets.put(arrow, offset);
      offset += 4 + arrow.stops.size();
    }
  }

  /** The index of an event, or -1 if the trace does not hold it. */
  int indexOf(TraceEvent event) {
    return indexes.getOrDefault(event, NONE);
  }

  /** Whether an event is damage, an injected fault, or tells of a failure. */
  boolean isFault(int index) {
    TraceEvent event = events.get(index);
    return Arrow.isDamaged(event)
        || roles.get(index).meaning().isBadNews()
        || Detail.of(event, Detail.ZoneViolation.class).isPresent()
        || Wording.harm(event).orElse(false);
  }

  /** Adds an event's connection, first command and arrow to the array of events. */
  void writeRole(int index, JsonWriter json) throws IOException {
    Story.Role role = roles.get(index);
    List<Command> own = role.meaning().commands();
    json.value(role.connection() == null ? NONE : role.connection().number);
    json.value(own.isEmpty() ? NONE : own.get(0).number);
    json.value(offsets.getOrDefault(arrowOfEvent.get(index), NONE));
  }

  void write(JsonWriter json, ToIntFunction<String> string) throws IOException {
    json.name("arrows").beginArray();
    for (Arrow arrow : arrows.all) {
      json.value(arrow.fate(sent -> DomainAccess.get().isLost(trace, sent)).ordinal());
      json.value(arrow.damagedBefore()).value(indexOf(arrow.shown())).value(arrow.stops.size());
      for (String stop : arrow.stops) {
        json.value(string.applyAsInt(stop));
      }
    }
    json.endArray().name("emptyConnections").beginArray();
    for (Connection connection : connections.values()) {
      if (!connection.carriedFrames) {
        json.value(connection.number).value(numberOf(connection.nexus));
      }
    }
    json.endArray();
    writeCommands(json, string);
    writeNotes(json);
  }

  private void collect(int index, Story.Role role) {
    if (role.connection() != null) {
      connections.put(role.connection().number, role.connection());
    }
    List<Command> own = role.meaning().commands();
    for (Command command : own) {
      for (Command each = command; each != null; each = each.whole) {
        commands.put(each.number, each);
      }
    }
    own.stream().skip(1).forEach(command -> shared.put(command, index));
  }

  private void writeCommands(JsonWriter json, ToIntFunction<String> string) throws IOException {
    Map<Command, Duration> limits = limitsOfSlowness();
    json.name("commands").beginArray();
    for (Command command : commands.values()) {
      Command.Outcome outcome = command.outcome;
      Duration limit = limits.get(command);
      boolean slow = limit != null && latency(command).compareTo(limit) >= 0;
      json.beginArray()
          .value(command.number)
          .value(command.whole == null ? NONE : command.whole.number);
      for (String text :
          List.of(
              command.isRequest ? "request" : command.isRetry ? "retry" : "command",
              command.text,
              command.initiator,
              command.target,
              outcome == null ? "open" : outcome.good() ? "good" : "failed",
              outcome == null ? "no end in this trace" : outcome.text())) {
        json.value(string.applyAsInt(text));
      }
      json.value(command.start.toNanos())
          .value(outcome == null ? NONE : latency(command).toNanos());
      json.value(slow ? 1 : 0).value(command.nexus == null ? NONE : numberOf(command.nexus));
      for (int index : shared.get(command)) {
        json.value(index);
      }
      json.endArray();
    }
    json.endArray();
  }

  /** For each row of the list that has ended. A request is of the kind of its last command. */
  private Map<Command, Duration> limitsOfSlowness() {
    Map<Command, String> kinds = new LinkedHashMap<>();
    for (Command command : commands.values()) {
      Command root = command.root();
      if (root.outcome != null && (command == root || (command.whole == root && root.isRequest))) {
        kinds.put(root, command.name);
      }
    }
    ListMultimap<String, Command> byKind = ArrayListMultimap.create();
    kinds.forEach((command, kind) -> byKind.put(kind, command));
    Map<Command, Duration> limits = new LinkedHashMap<>();
    for (String kind : byKind.keySet()) {
      List<Duration> times =
          byKind.get(kind).stream()
              .map(ViewerStory::latency)
              .filter(time -> !time.isZero())
              .sorted()
              .toList();
      Duration usual = times.isEmpty() ? SLOW : times.get((times.size() - 1) / 2);
      Duration limit = Comparators.min(SLOW, usual.multipliedBy(SLOW_FACTOR));
      byKind.get(kind).forEach(command -> limits.put(command, limit));
    }
    return limits;
  }

  /** What the ladder shows beside arrows: injected faults, and the reasons for zone violations. */
  private void writeNotes(JsonWriter json) throws IOException {
    json.name("faults").beginArray();
    for (int index = 0; index < events.size(); index++) {
      if (Wording.harm(events.get(index)).isPresent()) {
        json.value(index);
      }
    }
    json.endArray().name("zoneViolations").beginObject();
    for (int index = 0; index < events.size(); index++) {
      TraceEvent event = events.get(index);
      Detail.ZoneViolation violation = Detail.of(event, Detail.ZoneViolation.class).orElse(null);
      if (violation != null) {
        json.name(Integer.toString(index)).beginArray();
        for (Detail.ZoneViolation.Party party :
            List.of(violation.source(), violation.destination())) {
          json.beginObject()
              .name("port")
              .value(Detail.named(event, SasAddress.of(party.address()).toString()));
          json.name("group")
              .value(party.group())
              .name("permitted")
              .jsonValue(party.permitted().toString())
              .endObject();
        }
        json.endArray();
      }
    }
    json.endObject();
  }

  private static Duration latency(Command command) {
    return command.outcome == null ? Duration.ZERO : command.outcome.time().minus(command.start);
  }

  private int numberOf(PortPair nexus) {
    return nexuses.computeIfAbsent(nexus, first -> nexuses.size());
  }
}
