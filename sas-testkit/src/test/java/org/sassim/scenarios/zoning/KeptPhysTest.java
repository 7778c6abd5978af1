package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.BURST;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.configure;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.rest;
import static org.sassim.scenarios.zoning.Zoned.successesOfABurst;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Zones;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.ZonePhyInformation;

/** Whom a phy admits that had no link when the zone manager ran. */
@Checked
class KeptPhysTest {
  private static final int LANE = 2;
  private static final int SLOT = 4;
  private static final int SPARE = 7;

  private final Domain domain = CheckedDomains.create();
  private final Expander jbod = domain.addExpander("jbod", 8);
  private final Initiator admin = hostOn(jbod, "admin");
  private final Initiator red = domain.addInitiator("red", 2);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final Initiator strangeHost = domain.addInitiator("strangeHost", 1);
  private final SasDisk strangeDisk = domain.addSasDisk("strangeDisk");
  private Cable lane;
  private Cable slot;

  @BeforeEach
  void cable() {
    domain.connect(red.phy(0), jbod.phy(1));
    lane = domain.connect(red.phy(1), jbod.phy(LANE));
    domain.connect(disk.phy(0), jbod.phy(3));
    slot = domain.connect(disk.phy(1), jbod.phy(SLOT));
    bringUp(domain);
    zone(zones -> zones.allow(red, disk).save());
  }

  /** Returns the kept phys. */
  private List<Integer> zone(Consumer<Zones> plan) {
    rest(domain);
    List<Integer> kept = admin.zone(plan).await().keptPhys(jbod.sasAddress());
    domain.settle();
    return kept;
  }

  private int readsOfAStrangerOn(int phy) {
    domain.connect(strangeHost.phy(0), jbod.phy(phy));
    rest(domain);
    return successesOfABurst(strangeHost, disk.port(0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSlotOfADisksSecondPortIsKeptForThatDiskAlone(boolean saves) {
    slot.remove();
    assertThat(zone(zones -> (saves ? zones.save() : zones).allow(red, disk)))
        .containsExactly(SLOT);

    slot = domain.connect(disk.phy(1), jbod.phy(SLOT));
    rest(domain);
    assertThat(successesOfABurst(red, disk.port(1))).isEqualTo(BURST);

    slot.remove();
    rest(domain);
    domain.connect(strangeDisk.phy(0), jbod.phy(SLOT));
    rest(domain);
    assertThat(successesOfABurst(red, strangeDisk)).isZero();
  }

  @Test
  void aKeptSlotHasTheRightsOfTheNewPlan() {
    slot.unplug();
    zone(zones -> zones.allow(admin, disk));
    slot.plug();
    rest(domain);

    assertThat(successesOfABurst(admin, disk.port(1))).isEqualTo(BURST);
    assertThat(successesOfABurst(red, disk.port(1))).isZero();
  }

  @Test
  void theSlotOfAPortThatThePlanLeavesOutIsClosed() {
    slot.unplug();
    assertThat(zone(zones -> zones.allow(red, disk.port(0)))).isEmpty();
    slot.plug();
    rest(domain);

    assertThat(successesOfABurst(red, disk.port(1))).isZero();
  }

  @Test
  void aSlotThatHeldAnotherDiskUnseenIsClosed() {
    slot.remove();
    rest(domain);
    Cable other = domain.connect(strangeDisk.phy(0), jbod.phy(SLOT));
    rest(domain);
    other.unplug();

    assertThat(zone(zones -> zones.allow(red, disk))).isEmpty();

    other.plug();
    rest(domain);
    assertThat(successesOfABurst(red, strangeDisk)).isZero();
  }

  @Test
  void aLaneThatHasMovedLeavesItsOldPhyClosed() {
    lane.remove();
    rest(domain);
    domain.connect(red.phy(1), jbod.phy(SPARE));

    assertThat(zone(zones -> zones.allow(red, disk).save())).isEmpty();

    assertThat(readsOfAStrangerOn(LANE)).isZero();
    assertThat(successesOfABurst(red, disk)).isEqualTo(BURST);
  }

  @Test
  void aKeptLaneRefusesAStrangerWhateverWasSavedBefore() {
    lane.remove();
    assertThat(zone(zones -> zones.allow(red, disk))).containsExactly(LANE);

    assertThat(readsOfAStrangerOn(LANE)).isZero();
  }

  @Test
  void aClosedPhyDoesNotFallBackToTheGroupThatWasSavedBefore() {
    lane.remove();
    assertThat(zone(zones -> zones.allow(red, disk).closeEmptyPhys())).isEmpty();

    assertThat(readsOfAStrangerOn(LANE)).isZero();
  }

  @Test
  void aLaneThatWasClosedOnRequestStaysClosed() {
    lane.remove();
    zone(zones -> zones.allow(red, disk).closeEmptyPhys().save());

    assertThat(zone(zones -> zones.allow(red, disk).save())).isEmpty();
    assertThat(readsOfAStrangerOn(LANE)).isZero();
  }

  @Test
  void aGroupThatTwoHostsWereGivenByHandDoesNotMakeThemOnePort() {
    int redGroup = jbod.zoneGroup(LANE).orElseThrow();
    configure(admin, jbod, phy(SPARE, ZonePhyInformation.group(redGroup)));

    assertThat(zone(zones -> zones.allow(red, disk))).isEmpty();
    assertThat(readsOfAStrangerOn(SPARE)).isZero();
  }

  @Test
  void aDiskThatReplacesAForbiddenOneDoesNotGetItsSavedGroup() {
    SasDisk dropped = diskOn(jbod, "dropped");
    bringUp(domain);
    zone(zones -> zones.allow(red, disk, dropped).save());
    zone(zones -> zones.allow(red, disk));

    Zoned.cableOf(dropped).remove();
    rest(domain);
    domain.connect(strangeDisk, jbod);
    rest(domain);

    assertThat(successesOfABurst(red, strangeDisk)).isZero();
  }
}
