package org.sassim.testkit.trace;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * A trace as waveforms (IEEE 1364, with GTKWave's string variables): a scope for each device and
 * phy, with its link, its signals, primitives and frames each way, and the state of each machine.
 */
final class ValueChangeDump {
  private static final CharMatcher WORD =
      CharMatcher.inRange('a', 'z')
          .or(CharMatcher.inRange('A', 'Z'))
          .or(CharMatcher.inRange('0', '9'));
  private static final CharMatcher PRINTABLE = CharMatcher.inRange('!', '~');
  private static final int CODE_DIGITS = '~' - '!' + 1;

  /** The value of a string variable between events. */
  private static final String NOTHING = "-";

  private record Variable(String code, boolean isBit) {}

  /** What ends at a time is written before what begins then. */
  private record Change(long nanos, boolean begins, Variable variable, String value) {}

  private final Map<String, SortedMap<Place, SortedMap<String, Variable>>> scopes =
      new LinkedHashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();

  private ValueChangeDump() {}

  static void write(Trace trace, List<TraceMark> marks, Writer out) throws IOException {
    ValueChangeDump dump = new ValueChangeDump();
    trace.events().forEach(dump::add);
    marks.forEach(mark -> dump.set(Place.of(mark), "mark", mark.time(), mark.text()));
    if (dump.variables.isEmpty()) {
      // GTKWave refuses a file without a variable.
      dump.set(new Place("domain", Place.NO_PHY, 0), "note", trace.domain().now(), "no events");
    }
    out.write("$version sas-sim $end\n");
    out.write(
        "$comment seed "
            + trace.domain().seed()
            + ", "
            + trace.dropped()
            + " earlier events dropped $end\n");
    out.write("$timescale 1ns $end\n");
    dump.writeScopes(out);
    dump.writeChanges(out);
  }

  private void add(TraceEvent event) {
    Place place = Place.of(event);
    String side = event.kind() == TraceEvent.Kind.TRANSMITTED ? "tx" : "rx";
    if (event.dwords() > 0) {
      addDwords(event, side);
      return;
    }
    String name =
        switch (event.kind()) {
          case TRANSMITTED, RECEIVED ->
              side + (event.layer() == Layer.PHY ? "_signal" : "_transport");
          case LINK_UP, LINK_DOWN -> "link";
          case NOTE -> "note";
          case TRANSITION -> machineOf(event.transition().orElseThrow().to());
        };
    set(
        place,
        name,
        event.time(),
        event.transition().map(TraceEvent.Transition::to).orElseGet(event::text));
  }

  private void addDwords(TraceEvent event, String side) {
    Place place = Place.of(event);
    boolean frame = event.frame().isPresent();
    pulse(
        variable(place, side + (frame ? "_frame" : "_primitive"), false),
        event,
        event.text(),
        NOTHING);
    if (frame) {
      pulse(variable(place, side + "_in_frame", true), event, "1", "0");
    }
    if (event.isInvalid()) {
      pulse(variable(place, side + "_invalid", true), event, "1", "0");
    }
  }

  /** {@code SL_CC} for {@code SL_CC1:ArbSel}. */
  private static String machineOf(String state) {
    return identifier(state.replaceFirst("\\d*(:.*)?$", ""));
  }

  private void pulse(Variable variable, TraceEvent event, String during, String after) {
    changes.add(new Change(event.time().toNanos(), true, variable, during));
    changes.add(new Change(event.end().toNanos(), false, variable, after));
  }

  private void set(Place place, String name, Duration time, String value) {
    changes.add(new Change(time.toNanos(), true, variable(place, name, false), value));
  }

  private Variable variable(Place place, String name, boolean isBit) {
    return scopes
        .computeIfAbsent(
            place.device(),
            device ->
                new TreeMap<>(
                    Comparator.comparingInt(Place::phy).thenComparingInt(Place::logicalLink)))
        .computeIfAbsent(place, unknown -> new TreeMap<>())
        .computeIfAbsent(name, unknown -> newVariable(isBit));
  }

  private Variable newVariable(boolean isBit) {
    StringBuilder code = new StringBuilder();
    for (int rest = variables.size(); rest >= 0; rest = rest / CODE_DIGITS - 1) {
      code.append((char) ('!' + rest % CODE_DIGITS));
    }
    Variable variable = new Variable(code.toString(), isBit);
    variables.add(variable);
    return variable;
  }

  private void writeScopes(Writer out) throws IOException {
    Set<String> taken = new LinkedHashSet<>();
    for (var device : scopes.entrySet()) {
      String name = identifier(device.getKey());
      for (int copy = 2; !taken.add(name); copy++) {
        name = identifier(device.getKey()) + "_" + copy;
      }
      out.write("$scope module " + name + " $end\n");
      for (var scope : device.getValue().entrySet()) {
        writeScope(scope.getKey(), scope.getValue(), out);
      }
      out.write("$upscope $end\n");
    }
    out.write("$enddefinitions $end\n");
  }

  private static void writeScope(Place place, Map<String, Variable> members, Writer out)
      throws IOException {
    boolean isPhy = place.phy() != Place.NO_PHY;
    if (isPhy) {
      out.write(
          "$scope module phy"
              + place.phy()
              + (place.logicalLink() == 0 ? "" : "_link1")
              + " $end\n");
    }
    for (var member : members.entrySet()) {
      Variable variable = member.getValue();
      out.write(
          "$var "
              + (variable.isBit() ? "wire" : "string")
              + " 1 "
              + variable.code()
              + " "
              + member.getKey()
              + " $end\n");
    }
    if (isPhy) {
      out.write("$upscope $end\n");
    }
  }

  private void writeChanges(Writer out) throws IOException {
    changes.sort(Comparator.comparingLong(Change::nanos).thenComparing(Change::begins));
    long nanos = changes.get(0).nanos();
    out.write("#" + nanos + "\n$dumpvars\n");
    for (Variable variable : variables) {
      writeValue(variable, variable.isBit() ? "0" : NOTHING, out);
    }
    out.write("$end\n");
    for (Change change : changes) {
      if (change.nanos() != nanos) {
        nanos = change.nanos();
        out.write("#" + nanos + "\n");
      }
      writeValue(change.variable(), change.value(), out);
    }
  }

  private static void writeValue(Variable variable, String value, Writer out) throws IOException {
    out.write(variable.isBit() ? value : "s" + escaped(value) + " ");
    out.write(variable.code() + "\n");
  }

  /** A value is one word, in which GTKWave reads octal escapes. */
  private static String escaped(String value) {
    StringBuilder word = new StringBuilder();
    for (byte each :
        Wording.oneLine(value.isEmpty() ? NOTHING : value).getBytes(StandardCharsets.UTF_8)) {
      if (each != '\\' && each > 0 && PRINTABLE.matches((char) each)) {
        word.append((char) each);
      } else {
        word.append('\\').append(Strings.padStart(Integer.toOctalString(each & 0xFF), 3, '0'));
      }
    }
    return word.toString();
  }

  private static String identifier(String name) {
    return WORD.negate().replaceFrom(name, '_');
  }
}
