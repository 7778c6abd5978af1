package org.sassim.scenarios.zoning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.zoning.Zoned.SECRET;
import static org.sassim.scenarios.zoning.Zoned.bringUp;
import static org.sassim.scenarios.zoning.Zoned.discover;
import static org.sassim.scenarios.zoning.Zoned.diskOn;
import static org.sassim.scenarios.zoning.Zoned.general;
import static org.sassim.scenarios.zoning.Zoned.hostOn;
import static org.sassim.scenarios.zoning.Zoned.lock;
import static org.sassim.scenarios.zoning.Zoned.reads;
import static org.sassim.scenarios.zoning.Zoned.table;
import static org.sassim.scenarios.zoning.Zoned.tell;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.BeforeTry;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.ZoneValues;

/** Requests of arbitrary bytes for the functions of zoning. */
@Checked
class ArbitraryZoneRequestsTest {
  /** The results that table 245 gives each function, besides 00h, 02h and 03h. */
  private static final ImmutableMap<Integer, String> OWN_RESULTS =
      ImmutableMap.of(
          0x04, "28",
          0x05, "21",
          0x81, "04 05 22 23 27",
          0x85, "06 20",
          0x86, "04 21 23",
          0x87, "04 23",
          0x88, "05 23 24",
          0x89, "04 05 21 26 27",
          0x8A, "04 05 06 10 16 23 25 27",
          0x8B, "04 05 06 23 25 27");

  private static final int PHYS = 6;

  private Domain domain;
  private Expander jbod;
  private Initiator admin;
  private Initiator tenant;
  private SasDisk disk;

  @BeforeTry
  void powerOn() {
    domain = CheckedDomains.create();
    jbod =
        domain.addExpander(
            "jbod",
            PHYS,
            options ->
                options
                    .zonePassword(SECRET)
                    .zoned(saved -> saved.group(8, 0).group(9, 1).group(16, 2).allow(8, 2, 3, 16)));
    admin = hostOn(jbod, "admin");
    tenant = hostOn(jbod, "tenant");
    disk = diskOn(jbod, "disk");
    bringUp(domain);
  }

  @Property(tries = 8, shrinking = ShrinkingMode.OFF)
  void aHostWithoutRightsOnlyGetsThePermissionTable(@ForAll long seed, @ForAll boolean locked) {
    if (locked) {
      tell(admin, jbod, lock(SECRET), ZoneSmp.disableZoning());
    }
    List<Object> before = everyValue();
    Random random = new Random(seed);

    for (int i = 0; i < 200; i++) {
      byte[] response = exchange(tenant, anyRequest(random));
      assertThat(response[2] != 0 || response[1] == 0x04)
          .as(HexFormat.of().formatHex(response))
          .isTrue();
    }

    assertThat(everyValue()).isEqualTo(before);
    assertThat(List.of(reads(admin, disk), tenant.sees(disk))).containsExactly(true, false);
  }

  @Property(tries = 8, shrinking = ShrinkingMode.OFF)
  void whateverTheManagerSendsTheExpanderCanBeZonedAgain(@ForAll long seed) {
    jbod.setPhysicalPresence(true);
    Random random = new Random(seed);

    for (int i = 0; i < 200; i++) {
      tell(admin, jbod, lock(SECRET));
      exchange(admin, anyRequest(random));
    }
    admin.zone(zones -> zones.allow(tenant, disk)).await();
    domain.settle();

    assertThat(List.of(reads(admin, disk), reads(tenant, disk))).containsExactly(false, true);
  }

  private byte[] exchange(Initiator host, byte[] request) {
    byte[] response = host.smp(jbod, request).await();
    String results = "00 02 03 " + OWN_RESULTS.get(request[1] & 0xFF);
    assertThat(response).startsWith((byte) 0x41, request[1]);
    assertThat(HexFormat.ofDelimiter(" ").parseHex(results))
        .as(HexFormat.of().formatHex(request))
        .contains(response[2]);
    return response;
  }

  private List<Object> everyValue() {
    ReportGeneralResponse general = general(admin, jbod);
    List<Object> values =
        new ArrayList<>(
            List.of(
                general.zoneLocked(),
                general.zoneConfiguring(),
                general.activeZoneManagerSasAddress()));
    for (ZoneValues copy : ZoneValues.values()) {
      values.add(table(admin, jbod, copy));
      values.add(admin.smp(jbod, ZoneSmp.reportZoneManagerPassword(copy)).await().toString());
    }
    IntStream.range(0, PHYS).forEach(phy -> values.add(discover(admin, jbod, phy).toString()));
    return values;
  }

  /** Mostly of the right length and with small values, or few would get past the first checks. */
  private static byte[] anyRequest(Random random) {
    int dwords = random.nextInt(random.nextInt(4) == 0 ? 256 : 20);
    byte[] request = new byte[4 + 4 * dwords];
    int noise = random.nextInt(10);
    for (int i = random.nextInt(4) == 0 ? 4 : 6; i < request.length; i++) {
      request[i] =
          (byte) (random.nextInt(9) < noise ? random.nextInt(random.nextBoolean() ? 256 : 4) : 0);
    }
    request[0] = 0x40;
    request[1] = OWN_RESULTS.keySet().asList().get(random.nextInt(OWN_RESULTS.size())).byteValue();
    request[2] = (byte) random.nextInt(256);
    request[3] = (byte) (random.nextInt(10) == 0 ? random.nextInt(256) : dwords);
    return request;
  }
}
