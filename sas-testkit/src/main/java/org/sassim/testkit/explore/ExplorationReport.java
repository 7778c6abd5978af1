package org.sassim.testkit.explore;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sassim.domain.recovery.Trouble;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.model.Failure;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.generate.Fault;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.SenseKey;

/**
 * What an exploration has reached. A pass says nothing about what no seed met. Its {@code toString}
 * is a table with the number of seeds that met each thing.
 */
public final class ExplorationReport {
  private static final int WIDTH = 100;
  private static final int INDENT = 20;

  /** Something that a run could have met. */
  record Known(Object thing) {}

  /** A row of the table. It lists the usual things, and any others of its sort that were met. */
  private record Row(String title, Predicate<Object> holds, List<?> usual) {
    static Row of(String title, Class<?> sort, Object... usual) {
      return new Row(title, sort::isInstance, List.of(usual));
    }
  }

  private static final ImmutableList<Row> ROWS =
      ImmutableList.of(
          new Row(
              "Faults",
              thing -> thing instanceof Fault.Kind || thing instanceof Stage.OwnKind,
              List.copyOf(EnumSet.complementOf(EnumSet.of(Fault.Kind.OWN)))),
          new Row("SCSI troubles", Trouble.class::isInstance, List.of(Trouble.values())),
          new Row(
              "ATA troubles",
              AtaIncident.Cause.class::isInstance,
              List.of(AtaIncident.Cause.values())),
          Row.of(
              "Failed requests",
              Failure.Kind.class,
              Failure.Kind.REJECTED,
              Failure.Kind.NEXUS_LOSS,
              Failure.Kind.NO_LINK,
              Failure.Kind.BROKEN,
              Failure.Kind.NO_RESPONSE,
              Failure.Kind.NAK,
              Failure.Kind.UNACKNOWLEDGED,
              Failure.Kind.PROTOCOL_ERROR,
              Failure.Kind.OVERLAPPED_TAG,
              Failure.Kind.TIMED_OUT,
              Failure.Kind.ABORTED),
          new Row(
              "OPEN_REJECTs",
              Primitive.class::isInstance,
              Stream.of(Primitive.values())
                  .filter(
                      each ->
                          each.family() == Primitive.Family.OPEN_REJECT
                              && !each.name().contains("RESERVED"))
                  .toList()),
          Row.of(
              "SCSI statuses",
              ScsiStatus.class,
              ScsiStatus.GOOD,
              ScsiStatus.CHECK_CONDITION,
              ScsiStatus.BUSY,
              ScsiStatus.TASK_SET_FULL,
              ScsiStatus.TASK_ABORTED),
          Row.of(
              "Sense keys",
              SenseKey.class,
              SenseKey.NOT_READY,
              SenseKey.MEDIUM_ERROR,
              SenseKey.UNIT_ATTENTION,
              SenseKey.ABORTED_COMMAND),
          Row.of(
              "Task responses",
              ResponseCode.class,
              ResponseCode.FUNCTION_COMPLETE,
              ResponseCode.FUNCTION_SUCCEEDED,
              ResponseCode.OVERLAPPED_TAG_ATTEMPTED),
          Row.of(
              "SMP results",
              SmpResult.class,
              SmpResult.SMP_FUNCTION_ACCEPTED,
              SmpResult.PHY_VACANT,
              SmpResult.PHY_BUSY,
              SmpResult.SMP_ZONE_VIOLATION),
          Row.of(
              "Phys in DISCOVER",
              NegotiatedRate.class,
              NegotiatedRate.UNKNOWN,
              NegotiatedRate.DISABLED,
              NegotiatedRate.SPINUP_HOLD,
              NegotiatedRate.RESET_IN_PROGRESS),
          new Row(
              "Situations",
              Encounters.Situation.class::isInstance,
              List.of(Encounters.Situation.values())));

  private final Multiset<Object> met = LinkedHashMultiset.create();
  private final Set<Object> known = new LinkedHashSet<>();
  private long seeds;

  ExplorationReport(Collection<Object> wanted) {
    known.addAll(wanted);
  }

  /** How many seeds have run. */
  public long seeds() {
    return seeds;
  }

  /**
   * How many of them met a thing: a {@link Fault.Kind} that struck, a model's mark, a {@link
   * Trouble}, a {@link Failure.Kind}, an OPEN_REJECT, a {@link ScsiStatus} and so on.
   */
  public long seedsThatMet(Object thing) {
    return met.count(thing);
  }

  @Override
  public String toString() {
    StringBuilder table =
        new StringBuilder(String.format(Locale.ROOT, "Of %,d seeds, so many met each:\n", seeds));
    Set<Object> rest = new LinkedHashSet<>(Sets.union(known, met.elementSet()));
    for (Row row : ROWS) {
      Set<Object> things = new LinkedHashSet<>(row.usual);
      things.addAll(take(rest, row.holds));
      write(table, row.title, things);
    }
    List<Object> states = take(rest, MachineState.class::isInstance);
    write(table, "Marks", rest);
    List<String> unreached = namesOfUnmet(states);
    writeLine(
        table,
        "Protocol states",
        List.of(states.size() - unreached.size() + " of " + states.size() + " reached"));
    writeLine(table, "  never", unreached);
    return table.toString().stripTrailing();
  }

  void add(Set<Object> ofOneSeed) {
    seeds++;
    for (Object thing : ofOneSeed) {
      if (thing instanceof Known possible) {
        known.add(possible.thing);
      } else {
        met.add(thing);
      }
    }
  }

  private static List<Object> take(Set<Object> things, Predicate<Object> chosen) {
    List<Object> taken = things.stream().filter(chosen).toList();
    taken.forEach(things::remove);
    return taken;
  }

  private void write(StringBuilder table, String title, Set<Object> things) {
    List<String> counts =
        things.stream()
            .filter(met::contains)
            .map(thing -> nameOf(thing) + " " + met.count(thing))
            .toList();
    if (!things.isEmpty()) {
      writeLine(table, title, counts.isEmpty() ? List.of("none") : counts);
      writeLine(table, "  never", namesOfUnmet(things));
    }
  }

  private List<String> namesOfUnmet(Collection<Object> things) {
    return things.stream()
        .filter(thing -> !met.contains(thing))
        .map(ExplorationReport::nameOf)
        .toList();
  }

  private static String nameOf(Object thing) {
    if (thing instanceof Primitive reject) {
      return reject.name().replace("OPEN_REJECT_", "");
    }
    return thing instanceof MachineState state ? state.label() : thing.toString();
  }

  private static void writeLine(StringBuilder table, String title, List<String> items) {
    StringBuilder line = new StringBuilder(Strings.padEnd(title, INDENT - 1, ' '));
    for (int index = 0; index < items.size(); index++) {
      String item = " " + items.get(index) + (index < items.size() - 1 ? "," : "");
      if (index > 0 && line.length() + item.length() > WIDTH) {
        table.append(line).append('\n');
        line = new StringBuilder(" ".repeat(INDENT - 1));
      }
      line.append(item);
    }
    if (!items.isEmpty()) {
      table.append(line).append('\n');
    }
  }
}
