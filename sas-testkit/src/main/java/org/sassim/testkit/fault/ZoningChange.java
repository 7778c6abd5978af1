package org.sassim.testkit.fault;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sassim.domain.Phy;
import org.sassim.smp.ConfigureZonePermissionTableRequest;
import org.sassim.smp.ConfigureZonePhyInformationRequest;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.ZoneValues;

/**
 * Another host, as a zone manager, puts a disk's phy into zone group 0, which only group 1 may
 * reach. If the expander is not zoned, it enables zoning with all other phys in one group, which
 * may also manage it. So nobody gains access to anything.
 */
public final class ZoningChange extends GuestHost {
  private static final Duration LOCK_LIMIT = Duration.ofMillis(500);
  private static final int TRIES_TO_UNDO = 100;
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final int GROUPS = 128;
  private static final int OTHERS = GROUPS - 1;

  private final Map<Integer, ZonePhyInformation> before = new TreeMap<>();
  private final Map<Integer, ZonePhyInformation> during = new TreeMap<>();
  private boolean wasEnabled;

  public ZoningChange(Stage stage, Phy place) {
    super(stage, place);
  }

  @Override
  boolean act() {
    ReportGeneralResponse general = ask(Smp.reportGeneral()).orElse(null);
    if (general == null || !general.zoningSupported()) {
      return false;
    }
    wasEnabled = general.zoningEnabled();
    int victim = bay().identifier();
    for (int phy = 0; phy < general.numberOfPhys(); phy++) {
      if (phy == victim || !wasEnabled) {
        int identifier = phy;
        informationOf(phy).ifPresent(now -> before.put(identifier, now));
      }
    }
    if (!before.containsKey(victim) || (!wasEnabled && before.size() < general.numberOfPhys())) {
      return false;
    }
    before.forEach(
        (phy, old) ->
            during.put(
                phy,
                phy == victim
                    ? old.withZoneGroup(0).persistent()
                    : ZonePhyInformation.group(OTHERS).persistent()));
    return apply(during, true);
  }

  /** Another manager's later change is kept, as are the saved values after a loss of power. */
  @Override
  void undo() {
    int victim = bay().identifier();
    for (int tries = 0; tries < TRIES_TO_UNDO && !during.isEmpty(); tries++) {
      Optional<ZonePhyInformation> now = informationOf(victim);
      if (now.isPresent() && (!now.get().equals(during.get(victim)) || apply(before, wasEnabled))) {
        return;
      }
      scheduler.sleep(PAUSE);
    }
  }

  private Optional<ZonePhyInformation> informationOf(int phy) {
    return ask(Smp.discover(phy).ignoreZoneGroup())
        .map(found -> found.zonePhyInformation(ZoneValues.CURRENT));
  }

  /** The steps of 4.9.6. If one fails, the lock runs out by itself. */
  private boolean apply(Map<Integer, ZonePhyInformation> phys, boolean enabled) {
    ConfigureZonePhyInformationRequest load = ZoneSmp.configureZonePhyInformation();
    for (Map.Entry<Integer, ZonePhyInformation> phy : phys.entrySet()) {
      load = load.phy(phy.getKey(), phy.getValue());
    }
    List<SmpRequest<?>> steps =
        Lists.newArrayList(ZoneSmp.zoneLock(ZonePassword.ZERO, LOCK_LIMIT), load);
    if (!wasEnabled) {
      ConfigureZonePermissionTableRequest table =
          ZoneSmp.configureZonePermissionTable(GROUPS, OTHERS);
      steps.add(enabled ? table.row(1, 2, 3, OTHERS) : table.row(1));
      steps.add(enabled ? ZoneSmp.enableZoning() : ZoneSmp.disableZoning());
    }
    steps.add(ZoneSmp.zoneActivate());
    steps.add(ZoneSmp.zoneUnlock());
    return steps.stream().allMatch(step -> ask(step).isPresent());
  }
}
