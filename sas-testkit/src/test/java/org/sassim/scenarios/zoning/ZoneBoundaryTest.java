package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.cableOf;
import static org.sassim.scenarios.zoning.Zoned.configure;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.hearers;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.phy;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.tell;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSmp;

/** Tables 35 and 36: zone phy information after link reset sequences. */
@Checked
class ZoneBoundaryTest {
  private final Domain domain = CheckedDomains.create();
  private final Expander left = expander("left");
  private final Expander right = expander("right");
  private final Initiator leftHost = hostOn(left, "leftHost");
  private final Initiator rightHost = hostOn(right, "rightHost");

  private Expander expander(String name) {
    return domain.addExpander(
        name, 3, options -> options.zoned(saved -> saved.group(8, 0).group(20, 1).allow(8, 2)));
  }

  private void replaceAtLeft(Device device) {
    left.phy(1).cable().orElseThrow().remove();
    domain.settle();
    domain.connect(left.phy(1), device.phy(1));
    domain.settle();
  }

  private void relink() {
    left.phy(1).linkReset();
    domain.settle();
  }

  @ParameterizedTest
  @CsvSource({
    // Requested and persistent at the left, then at the right; the same neighbour; the outcome.
    "false, true,  true,  true,  true,  false, false",
    "true,  true,  false, true,  true,  false, false",
    "true,  false, true,  false, true,  true,  false",
    "true,  true,  true,  false, true,  true,  false",
    "true,  false, true,  true,  true,  true,  false",
    "true,  false, true,  false, false, false, true",
    "true,  true,  true,  false, false, false, true",
    "true,  false, true,  true,  false, false, true",
    "true,  true,  true,  true,  false, true,  false",
  })
  void table35(
      boolean requested,
      boolean persistent,
      boolean farRequested,
      boolean farPersistent,
      boolean same,
      boolean inside,
      boolean withdrawn) {
    domain.connect(left.phy(1), (same ? right : expander("earlier")).phy(1));
    bringUp(domain);
    configure(leftHost, left, phy(1, new ZonePhyInformation(9, true, requested, persistent)));
    configure(
        rightHost, right, phy(1, new ZonePhyInformation(9, true, farRequested, farPersistent)));
    assertThat(discover(leftHost, left, 1).insideZpsds()).as("before the link reset").isFalse();

    replaceAtLeft(right);

    DiscoverResponse phy = discover(leftHost, left, 1);
    assertThat(phy.insideZpsds()).isEqualTo(inside);
    assertThat(discover(rightHost, right, 1).insideZpsds()).isEqualTo(inside);
    assertThat(phy.zoneGroup()).isEqualTo(inside ? 1 : 9);
    assertThat(phy.requestedInsideZpsdsChangedByExpander()).isEqualTo(withdrawn);
    assertThat(phy.requestedInsideZpsds()).isEqualTo(requested && !withdrawn);
    assertThat(phy.attachedRequestedInsideZpsds()).isEqualTo(farRequested);
    assertThat(phy.attachedInsideZpsdsPersistent()).isEqualTo(farPersistent);
  }

  @Test
  void aLinkThatLeavesTheZpsdsDoesNotStayOpenToAll() {
    domain.connect(left.phy(1), right.phy(1));
    bringUp(domain);
    configure(leftHost, left, phy(1, ZonePhyInformation.DEFAULT.inside()));
    configure(rightHost, right, phy(1, ZonePhyInformation.DEFAULT.inside()));
    relink();
    assertThat(discover(leftHost, left, 1).zoneGroup()).isEqualTo(1);

    configure(rightHost, right, ZoneSmp.disableZoning());
    relink();
    assertThat(discover(leftHost, left, 1))
        .matches(
            phy ->
                !phy.attachedRequestedInsideZpsds() && !phy.insideZpsds() && phy.zoneGroup() == 0);
    assertThat(rightHost.sees(leftHost)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"false, 20", "true, 9"})
  void anotherSasDeviceGetsTheSavedGroupUnlessThePhysIsPersistent(boolean persistent, int group) {
    SasDisk disk = diskOn(left, "disk");
    bringUp(domain);
    configure(leftHost, left, phy(1, new ZonePhyInformation(9, persistent, false, false)));
    cableOf(disk).unplug();
    domain.runFor(Duration.ofSeconds(2));
    cableOf(disk).plug();
    domain.settle();
    assertThat(discover(leftHost, left, 1).zoneGroup()).as("the same device").isEqualTo(9);

    replaceAtLeft(domain.addSasDisk("stranger"));
    assertThat(discover(leftHost, left, 1).zoneGroup()).isEqualTo(group);
  }

  @Test
  void activationDoesNotGiveANewDeviceTheGroupOfTheOld() {
    diskOn(left, "disk");
    bringUp(domain);
    configure(leftHost, left, phy(1, ZonePhyInformation.group(9)));
    tell(leftHost, left, lock(ZonePassword.ZERO));
    replaceAtLeft(domain.addSasDisk("stranger"));
    tell(leftHost, left, ZoneSmp.zoneActivate());
    assertThat(discover(leftHost, left, 1).zoneGroup()).isEqualTo(20);
  }

  @Test
  void eachZpsdsJudgesByItsOwnBoundaryPhy() {
    domain.connect(left.phy(1), right.phy(1));
    SasDisk disk = diskOn(right, "disk");
    bringUp(domain);
    configure(leftHost, left, ZoneSmp.configureZonePermissionTable(128, 20).row(8));
    configure(
        rightHost,
        right,
        phy(2, ZonePhyInformation.group(9)),
        ZoneSmp.configureZonePermissionTable(128, 9).row(8));
    assertThat(reads(leftHost, disk))
        .as("group 8 of the left is not group 8 of the right")
        .isFalse();
    assertThat(domain.reachability(leftHost, disk).sourceZoneGroup()).hasValue(20);

    configure(rightHost, right, ZoneSmp.configureZonePermissionTable(128, 9).row(20));
    assertThat(reads(leftHost, disk)).isTrue();
  }

  @Test
  void aZonedBroadcastInALoopComesToAnEnd() {
    List<Expander> ring =
        Stream.of("a", "b", "c")
            .map(
                name ->
                    domain.addExpander(
                        name,
                        3,
                        options ->
                            options.zoned(saved -> saved.inside(0, 1).group(8, 2).allow(8, 8))))
            .toList();
    for (int each = 0; each < 3; each++) {
      domain.connect(ring.get(each).phy(0), ring.get((each + 1) % 3).phy(1));
    }
    Initiator sender = hostOn(ring.get(0), "sender");
    hostOn(ring.get(1), "listener");
    bringUp(domain);
    assertThat(hearers(domain, Primitive.BROADCAST_SES, () -> sender.broadcast(BroadcastType.SES)))
        .contains("listener");
  }
}
