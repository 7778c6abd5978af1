package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.ZoneFrames.ENABLE;
import static org.sassim.testkit.conformance.ZoneFrames.GROUP_PERSISTENT;
import static org.sassim.testkit.conformance.ZoneFrames.ZERO;
import static org.sassim.testkit.conformance.ZoneFrames.activate;
import static org.sassim.testkit.conformance.ZoneFrames.configurePassword;
import static org.sassim.testkit.conformance.ZoneFrames.configurePhy;
import static org.sassim.testkit.conformance.ZoneFrames.configureRows;
import static org.sassim.testkit.conformance.ZoneFrames.discoverAnyZone;
import static org.sassim.testkit.conformance.ZoneFrames.lock;
import static org.sassim.testkit.conformance.ZoneFrames.reportGeneral;
import static org.sassim.testkit.conformance.ZoneFrames.reportRows;
import static org.sassim.testkit.conformance.ZoneFrames.row;
import static org.sassim.testkit.conformance.ZoneFrames.unlock;
import static org.sassim.testkit.conformance.ZoneFrames.zoning;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;

/**
 * The expander under test, zoned and unlocked. Two tenants have a disk each. The manager has access
 * to zone groups 2 and 3, and to no disk. The password is zero.
 */
final class ZoningBench {
  // Zone groups
  static final int MANAGER = 8;
  static final int RED = 9;
  static final int RED_DISK = 10;
  static final int BLUE = 11;
  static final int BLUE_DISK = 12;
  static final int SPARE = 13;

  static final int BLUE_PHY = 2;
  static final int RED_DISK_PHY = 4;
  static final int BLUE_DISK_PHY = 5;
  static final int EDGE_PHY = 7;

  /** The byte of REPORT GENERAL that has the bits below. */
  static final int ZONING = 36;

  static final int ZONE_LOCKED = 0x10;

  private static final int GROUPS_256 = 0x40;
  private static final int PRESENCE_SUPPORTED = 0x08;
  private static final int ZONING_SUPPORTED = 0x02;

  /** The byte of DISCOVER. */
  private static final int ZONE_GROUP = 63;

  final Domain domain;
  final Expander expander;
  final ZoneHost manager;
  final ZoneHost red;
  final ZoneHost blue;
  final SasDisk redDisk;
  final SasDisk blueDisk;
  final int groups;

  ZoningBench(Domain domain, Consumer<ExpanderOptions> firmware) {
    this.domain = domain;
    expander = domain.addExpander("expander", ExpanderBench.PHYS, firmware);
    manager = new ZoneHost("manager", expander, 0);
    red = new ZoneHost("red", expander, 1);
    blue = new ZoneHost("blue", expander, BLUE_PHY);
    redDisk = addDisk("red-disk", expander.phy(RED_DISK_PHY));
    blueDisk = addDisk("blue-disk", expander.phy(BLUE_DISK_PHY));
    bringUp();
    assumeTrue(general(ZONING, ZONING_SUPPORTED), "the expander does not support zoning");
    groups = general(ZONING, GROUPS_256) ? 256 : 128;

    if (ZoneHost.resultOf(manager.send(lock(ZERO, 0))) != SmpResult.SMP_FUNCTION_ACCEPTED) {
      expander.setPhysicalPresence(general(ZONING, PRESENCE_SUPPORTED));
      manager.run(lock(ZERO, 0), configurePassword(ZERO, ZERO));
      expander.setPhysicalPresence(false);
    }
    configure(plan().toArray(byte[][]::new));
  }

  /** The requests that load the zoning of this bench. */
  List<byte[]> plan() {
    return List.of(
        configureRows(
            groups,
            MANAGER,
            List.of(
                row(2, 3, MANAGER),
                row(RED, RED_DISK),
                row(RED),
                row(BLUE, BLUE_DISK),
                row(BLUE),
                row())),
        configurePhy(0, GROUP_PERSISTENT, MANAGER),
        configurePhy(1, GROUP_PERSISTENT, RED),
        configurePhy(BLUE_PHY, GROUP_PERSISTENT, BLUE),
        configurePhy(RED_DISK_PHY, GROUP_PERSISTENT, RED_DISK),
        configurePhy(BLUE_DISK_PHY, GROUP_PERSISTENT, BLUE_DISK),
        zoning(ENABLE));
  }

  /** A request that takes the red disk from its tenant and gives it to the other. */
  byte[] giveRedDiskToBlue() {
    return configureRows(groups, RED_DISK, List.of(row(BLUE)));
  }

  /** All four steps of 4.9.6. */
  void configure(byte[]... loads) {
    manager.run(lock(ZERO, 0));
    manager.run(loads);
    manager.run(activate(), unlock());
    calm();
  }

  /** Lets the domain settle, and forgets the Broadcasts so far. */
  void calm() {
    domain.settle();
    Stream.of(manager, red, blue).forEach(host -> host.heard.clear());
  }

  void bringUp() {
    domain.powerOn();
    calm();
  }

  SasDisk addDisk(String name, Phy slot) {
    SasDisk disk = domain.addSasDisk(name);
    domain.connect(slot, disk.phy(0));
    return disk;
  }

  /** Whether REPORT GENERAL has any of these bits. */
  boolean general(int index, int bits) {
    byte[] response = manager.send(reportGeneral());
    return index < response.length && (response[index] & bits) != 0;
  }

  void assumePhysicalPresence() {
    assumeTrue(
        general(ZONING, PRESENCE_SUPPORTED), "the expander does not detect physical presence");
  }

  int groupOf(int phy) {
    return manager.run(discoverAnyZone(phy))[ZONE_GROUP] & 0xFF;
  }

  /** The zone groups to which one has access, by REPORT ZONE PERMISSION TABLE. */
  List<Integer> rowOf(int type, int group) {
    byte[] response = manager.run(reportRows(type, group, 1));
    assertThat(response).as("a response with one descriptor").hasSize(16 + groups / Byte.SIZE);
    BigInteger bits = new BigInteger(1, Arrays.copyOfRange(response, 16, response.length));
    return IntStream.range(0, groups).filter(bits::testBit).boxed().toList();
  }

  /** Expects each tenant to reach its own disk alone. */
  void expectPlan() {
    red.expectAccess(redDisk);
    red.expectNoAccess(blueDisk);
    blue.expectAccess(blueDisk);
    blue.expectNoAccess(redDisk);
  }

  /**
   * Expects these hosts to have heard a Broadcast since the last {@link #calm}, and no other
   * tenant.
   */
  void expectHeard(BroadcastType type, ZoneHost... hosts) {
    domain.settle();
    assertThat(
            Stream.of(red, blue).filter(host -> host.heard.contains(type)).map(host -> host.device))
        .as("the tenants that heard %s", type)
        .containsExactlyElementsOf(Stream.of(hosts).map(host -> host.device).toList());
  }
}
