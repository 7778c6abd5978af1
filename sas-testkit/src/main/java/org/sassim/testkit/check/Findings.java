package org.sassim.testkit.check;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The offences that count: those of rules that are on, by devices that are not excused. */
final class Findings {
  private static final int MOST_KEPT = 1_000;

  private record Exemption(Rule rule, String device) {}

  private final List<Finding> kept = new ArrayList<>();
  private final Set<Rule> switchedOff = EnumSet.noneOf(Rule.class);
  private final Set<Exemption> exemptions = new LinkedHashSet<>();

  void switchOff(Rule rule) {
    switchedOff.add(rule);
  }

  void switchOff(Rule rule, String device) {
    exemptions.add(new Exemption(rule, device));
  }

  void add(Finding finding) {
    if (kept.size() < MOST_KEPT
        && !switchedOff.contains(finding.rule())
        && !exemptions.contains(new Exemption(finding.rule(), finding.device()))) {
      kept.add(finding);
    }
  }

  void retract(String device, int phy, Duration from) {
    kept.removeIf(
        finding ->
            finding.device().equals(device)
                && finding.phy() == phy
                && finding.time().compareTo(from) >= 0);
  }

  List<Finding> inOrderOfTime() {
    return ImmutableList.sortedCopyOf(Comparator.comparing(Finding::time), kept);
  }
}
