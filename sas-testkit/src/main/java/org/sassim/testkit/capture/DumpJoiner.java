package org.sassim.testkit.capture;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiPredicate;
import org.sassim.testkit.capture.Dump.Fact;

/** Joins the dumps that are of the same expander. */
final class DumpJoiner {
  private DumpJoiner() {}

  /** One dump for each expander of which a phy is listed. */
  static List<Dump> join(List<Dump> parts, Notes notes) {
    List<Dump> dumps = joinWhere(parts, DumpJoiner::areProvenSame);
    dumps = joinWhere(dumps, DumpJoiner::haveSameDevice);
    dumps = joinWhere(dumps, DumpJoiner::areProvenSame);
    List<Dump> listed = dumps.stream().filter(dump -> !dump.phys.isEmpty()).toList();
    List<Dump> reports = dumps.stream().filter(dump -> dump.phys.isEmpty()).toList();
    for (Dump report : reports) {
      List<Dump> owners = listed.stream().filter(dump -> mayOwn(dump, report)).toList();
      List<Dump> near = owners.stream().filter(dump -> hasEnclosureOf(dump, report)).toList();
      boolean hasRival =
          reports.stream()
              .anyMatch(other -> !other.equals(report) && !haveOtherFacts(other, report));
      if (near.size() == 1) {
        near.get(0).absorb(report);
      } else if (owners.size() == 1 && !hasRival) {
        notes.add(report.place, "taken for a report of the expander at " + owners.get(0).place);
        owners.get(0).absorb(report);
      } else {
        notes.add(
            report.place,
            "left out, since nothing tells which of the listed expanders it describes");
      }
    }
    return listed;
  }

  private static List<Dump> joinWhere(List<Dump> parts, BiPredicate<Dump, Dump> areSame) {
    List<Dump> joined = new ArrayList<>();
    for (Dump part : parts) {
      Dump whole = null;
      for (Iterator<Dump> earlier = joined.iterator(); earlier.hasNext(); ) {
        Dump dump = earlier.next();
        if (whole == null && areSame.test(dump, part)) {
          whole = dump;
          whole.absorb(part);
        } else if (whole != null && areSame.test(whole, dump)) {
          whole.absorb(dump);
          earlier.remove();
        }
      }
      if (whole == null) {
        joined.add(part);
      }
    }
    return joined;
  }

  private static boolean areProvenSame(Dump one, Dump other) {
    return (one.address != 0 && one.address == other.address)
        || (!one.hasOtherAddressThan(other) && one.sharesLinkWith(other));
  }

  /** Two machines may use the same name for two expanders, so a name alone proves nothing. */
  private static boolean haveSameDevice(Dump one, Dump other) {
    return !one.device.isEmpty()
        && one.device.equals(other.device)
        && mayBeEqual(one.machine, other.machine)
        && !one.looksOtherThan(other);
  }

  private static boolean mayOwn(Dump dump, Dump report) {
    return mayBeEqual(dump.device, report.device)
        && mayBeEqual(dump.machine, report.machine)
        && !dump.hasOtherAddressThan(report)
        && haveOtherFacts(dump, report);
  }

  private static boolean haveOtherFacts(Dump one, Dump other) {
    return Sets.intersection(one.facts.keySet(), other.facts.keySet()).stream()
        .allMatch(fact -> fact == Fact.ZONING_ENABLED);
  }

  private static boolean hasEnclosureOf(Dump dump, Dump report) {
    long enclosure = report.number(Fact.ENCLOSURE).orElse(0);
    return enclosure != 0
        && (enclosure == dump.address
            || dump.has(
                entry ->
                    entry.isVirtual()
                        && Addresses.distance(entry.address, enclosure) <= OwnAddresses.NEAR));
  }

  private static boolean mayBeEqual(String one, String other) {
    return one.isEmpty() || other.isEmpty() || one.equals(other);
  }
}
