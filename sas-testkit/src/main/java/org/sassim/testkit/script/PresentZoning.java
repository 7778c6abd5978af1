package org.sassim.testkit.script;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sassim.domain.Expander;
import org.sassim.domain.access.Call;
import org.sassim.domain.access.DomainAccess;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.zoning.Zoning;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;

/** Puts the zoning that a zone manager has given an expander in the place of its first. */
final class PresentZoning {
  private PresentZoning() {}

  static Call applyTo(Call creation, Expander expander) {
    Zoning zoning = DomainAccess.get().zoning(expander);
    ZoneConfiguration present = zoning.values(ZoneValues.CURRENT);
    ZoneConfiguration first = zoning.settings().saved();
    if (!expander.isPowered() || present.withPassword(first.password()).equals(first)) {
      return creation;
    }
    List<Object> arguments = creation.arguments();
    int last = arguments.size() - 1;
    List<Call> options = new ArrayList<>(((Call.Lambda) arguments.get(last)).calls());
    // An expander can start only with what it can save.
    options.removeIf(
        call ->
            call.method().equals("zoned")
                || (present.isEnabled() && call.method().equals("cannotSave")));
    if (present.isEnabled()) {
      options.add(Call.of("zoned", new Call.Lambda("saved", callsFor(present, expander))));
    }
    return Call.of(creation.method(), arguments.subList(0, last).toArray()).withOptions(options);
  }

  private static List<Call> callsFor(ZoneConfiguration values, Expander expander) {
    List<Call> calls = new ArrayList<>();
    IntStream.range(0, expander.phys().size())
        .boxed()
        .filter(phy -> !values.phy(phy).equals(ZonePhyInformation.DEFAULT))
        .collect(groupingBy(values::phy, LinkedHashMap::new, toList()))
        .forEach((information, phys) -> calls.add(callFor(information, Ints.toArray(phys))));
    for (int group = 0; group <= values.highestZoneGroup(); group++) {
      int[] others = values.row(group).stream().dropWhile(lowerThan(group)).toArray();
      if (others.length > 0) {
        calls.add(Call.of("allow", group, others));
      }
    }
    return calls;
  }

  private static IntPredicate lowerThan(int group) {
    return other -> other < group;
  }

  private static Call callFor(ZonePhyInformation information, int[] phys) {
    if (information.equals(ZonePhyInformation.group(information.zoneGroup()))) {
      return Call.of("group", information.zoneGroup(), phys);
    }
    return information.equals(ZonePhyInformation.DEFAULT.inside())
        ? Call.of("inside", phys)
        : Call.of("phys", information, phys);
  }
}
