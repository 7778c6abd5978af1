package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.tools.Rack.hex;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.BroadcastType;

/** What smp_utils reads from an expander, and does to it, against the domain's truth. */
class SmpUtilsTest {
  @RegisterExtension final Rack rack = new Rack(options -> options.maxRoutedAddresses(2));

  private final Expander jbod = rack.jbod;

  @Test
  void reportGeneralAndManufacturer() {
    rack.run("smp_rep_general", jbod)
        .shows(
            "expander change count: " + jbod.changeCount(),
            "long response: 1",
            "number of phys: 8",
            "table to table supported: 1",
            "configuring: 0",
            "externally configurable route table: 0",
            "zoning supported: 1",
            "zoning enabled: 0",
            "maximum number of routed SAS addresses: 2");
    rack.run("smp_rep_manufacturer", jbod)
        .shows(
            "vendor identification: ACME",
            "product identification: Shelf",
            "product revision level: 7.1");
  }

  @Test
  void discoverAndBothKindsOfListShowEveryLink() {
    for (String tool :
        List.of(
            "smp_discover",
            "smp_discover_list",
            "smp_discover_list --descriptor=0 --one --num=8")) {
      assertThat(rack.run(tool, jbod).lines())
          .as(tool)
          .filteredOn(line -> line.contains("Gbps"))
          .containsExactly(
              "phy 0:U:attached:[" + hex(rack.host) + ":00 i(SSP+STP+SMP)] 6 Gbps",
              "phy 1:U:attached:[" + hex(rack.guest) + ":00 i(SSP+STP+SMP)] 6 Gbps",
              "phy 2:U:attached:[" + hex(rack.disk) + ":00 t(SSP)] 6 Gbps",
              "phy 3:U:attached:[" + hex(rack.slowDisk) + ":00 t(SSP)] 3 Gbps",
              "phy 7:D:attached:[" + hex(jbod.enclosure()) + ":00 V t(SSP)] 6 Gbps");
    }
  }

  @Test
  void discoverListGoesOnPastOneResponse() {
    Expander big = rack.domain.addExpander("big", 60);
    SasDisk last = rack.domain.addSasDisk("last");
    Initiator admin = rack.domain.addInitiator("admin", 1);
    rack.domain.connect(admin, big);
    rack.domain.connect(big.phy(59), last.phy(1));

    rack.run(admin, "smp_discover_list", big)
        .shows("phy 59:U:attached:[" + hex(last.port(1)) + ":01 t(SSP)] 6 Gbps");
  }

  @Test
  void phyControlSlowsDisablesAndResetsALink() {
    rack.run("smp_phy_control --phy=2 --op=lr --max=8 --pptv=11", jbod);

    assertThat(rack.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G1);
    rack.run("smp_discover --phy=2", jbod)
        .shows(
            "phy identifier: 2",
            "negotiated logical link rate: phy enabled, 1.5 Gbps",
            "SAS address: 0x" + hex(jbod),
            "attached SAS address: 0x" + hex(rack.disk),
            "programmed maximum physical link rate: 1.5 Gbps",
            "hardware maximum physical link rate: 6 Gbps",
            "partial pathway timeout value: 11 microsecs",
            "routing attribute: table");

    rack.run("smp_phy_control --phy=2 --op=dis", jbod);
    assertThat(rack.guest.sees(rack.disk)).as("the domain has settled").isFalse();
    rack.run("smp_discover", jbod).shows("phy 2:U:disabled");

    rack.run("smp_phy_control --phy=2 --op=hr", jbod);
    assertThat(rack.guest.sees(rack.disk)).isTrue();
    rack.run("smp_discover --phy=2", jbod).shows("attached reason: hard reset");
  }

  @Test
  void aRefusalIsTheExitStatus() {
    assertThat(rack.attempt(rack.host, "smp_discover --phy=8", jbod).status()).isEqualTo(0x10);
    assertThat(rack.attempt(rack.host, "smp_phy_control --phy=2 --expected=999", jbod).status())
        .isEqualTo(0x04);
  }

  @Test
  void phyTestStartsAndStops() {
    rack.run("smp_phy_test --phy=4 --function=1 --pattern=2 --linkrate=9", jbod);
    assertThat(jbod.phy(4).isTesting()).isTrue();

    rack.run("smp_phy_test --phy=4 --function=0", jbod);
    assertThat(jbod.phy(4).isTesting()).isFalse();
  }

  @Test
  void theErrorLogAndPhyEventsCountRealDamage() {
    Phy phy = jbod.phy(2);
    rack.diskCable.from(rack.disk).setBitErrorRate(1e-5);
    rack.host.read(rack.disk, 0, 1).await();
    rack.diskCable.from(rack.disk).burst(Duration.ofMillis(3));
    rack.domain.runFor(Duration.ofMillis(10));
    rack.diskCable.heal();
    rack.domain.settle();
    assertThat(phy.count(PhyEventSource.INVALID_DWORD)).isPositive();
    assertThat(phy.count(PhyEventSource.LOSS_OF_DWORD_SYNC)).isPositive();

    rack.run("smp_rep_phy_err_log --phy=2", jbod)
        .shows(
            "phy identifier: 2",
            "invalid dword count: " + phy.count(PhyEventSource.INVALID_DWORD),
            "running disparity error count: " + phy.count(PhyEventSource.RUNNING_DISPARITY_ERROR),
            "loss of dword synchronization count: " + phy.count(PhyEventSource.LOSS_OF_DWORD_SYNC),
            "phy reset problem count: " + phy.count(PhyEventSource.PHY_RESET_PROBLEM));
    rack.run("smp_rep_phy_event --phy=2", jbod)
        .shows(
            "Invalid dword count: " + phy.count(PhyEventSource.INVALID_DWORD),
            "Connection count: " + phy.count(PhyEventSource.CONNECTION),
            "Received SSP frame count: " + phy.count(PhyEventSource.RECEIVED_SSP_FRAME));

    rack.run("smp_phy_control --phy=2 --op=cel", jbod);
    rack.run("smp_rep_phy_err_log --phy=2", jbod).shows("invalid dword count: 0");
  }

  @Test
  void thePhyEventListNamesThePhyThatMoved() {
    long next =
        rack.run("smp_rep_general", jbod).number("last phy event list descriptor index") + 1;
    rack.host.read(rack.slowDisk, 0, 1).await();
    rack.domain.settle();

    rack.run("smp_rep_phy_event_list --long --index=" + next, jbod)
        .shows(
            "first phy event list descriptor index: " + next,
            "phy_id=3: [0x2a] Connection count: " + jbod.phy(3).count(PhyEventSource.CONNECTION),
            "phy_id=3: [0x41] Received SSP frame count: "
                + jbod.phy(3).count(PhyEventSource.RECEIVED_SSP_FRAME));
  }

  @Test
  void aConfiguredThresholdCausesABroadcast() {
    rack.run("smp_conf_phy_event --phy=2 --pes=0x2a,0x2e --thres=0,5", jbod);
    Trace heard = rack.wireAt(rack.guest);
    rack.host.read(rack.disk, 0, 64).await();
    rack.domain.settle();

    assertThat(heard.events()).anyMatch(event -> event.text().startsWith("BROADCAST (EXPANDER)"));
    assertThat(rack.run("smp_rep_phy_event --phy=2", jbod).lines())
        .containsSequence(
            "Connection count: " + jbod.phy(2).count(PhyEventSource.CONNECTION),
            "Peak connection time (us): " + jbod.phy(2).count(PhyEventSource.PEAK_CONNECTION_TIME),
            "Peak value detector threshold: 5");
  }

  @Test
  void reportBroadcastCountsWhatWasOriginated() {
    jbod.broadcast(BroadcastType.ASYNCHRONOUS_EVENT);
    rack.domain.settle();
    jbod.broadcast(BroadcastType.ASYNCHRONOUS_EVENT);

    rack.run("smp_rep_broadcast --broadcast=5", jbod)
        .shows(
            "broadcast type: 5 [Broadcast (Asynchronous event)]",
            "number of broadcast descriptors: 1",
            "no specific phy id",
            "broadcast count: 2");
  }

  @Test
  void configureGeneralIsReportedBack() {
    rack.run("smp_conf_general --inactivity=11 --connect=22 -n 333 --reduced=44 --open=55", jbod);

    Rack.Printed general = rack.run("smp_rep_general", jbod);
    assertThat(
            Stream.of(
                    "STP bus inactivity limit",
                    "STP connect time limit",
                    "STP SMP I_T nexus loss time",
                    "initial time to reduced functionality",
                    "STP reject to open limit")
                .map(general::number))
        .containsExactly(11L, 22L, 333L, 44L, 55L);
  }

  @Test
  void gpioRegistersKeepWhatIsWritten() {
    rack.run("smp_read_gpio -t 0 --count=1", jbod).shows("supported drive count: 7");
    rack.run("smp_write_gpio -t 3 --index=1 --count=1 --data=11,22,33,44", jbod);

    rack.run("smp_read_gpio -t 3 --index=1 --count=1 --hex", jbod)
        .shows("00 41 02 00 00 11 22 33 44");
  }

  @Test
  void theRouteTableAndItsOverflowAreListed() {
    Expander edge = rack.domain.addExpander("edge", 4, options -> options.subtractive(0));
    rack.domain.connect(jbod.phy(5), edge.phy(0));
    List<SasDisk> far = Stream.of("a", "b", "c").map(rack.domain::addSasDisk).toList();
    far.forEach(disk -> rack.domain.connect(edge, disk));

    rack.run("smp_rep_exp_route_tbl", jbod)
        .shows(
            "number of expander route table descriptors: 2",
            "routed SAS address: 0x" + hex(far.get(0)),
            "phy bit map: 0x000000000020",
            "routed SAS address: 0x" + hex(far.get(1)),
            "phy bit map: 0x000000000020");
    rack.run("smp_rep_self_conf_stat", jbod)
        .shows(
            "status: route table full, unable to add {SA} [0x3]",
            "phy id: 5",
            "sas address: 0x" + hex(far.get(2)));
  }

  @Test
  void aRouteThatIsDisabledByHandNoLongerRoutes() {
    Initiator admin = rack.domain.addInitiator("admin", 1);
    Expander old =
        rack.domain.addExpander(
            "old", 2, options -> options.subtractive(0).externallyConfigurable(4));
    Expander edge = rack.domain.addExpander("edge", 2, options -> options.subtractive(0));
    SasDisk far = rack.domain.addSasDisk("far");
    rack.domain.connect(admin, old);
    rack.domain.connect(old, edge);
    rack.domain.connect(edge, far);

    rack.run(admin, "smp_rep_route_info --phy=1 --index=0", old)
        .shows("expander route entry disabled: 0", "routed SAS address: 0x" + hex(far));
    rack.run(admin, "smp_conf_route_info --phy=1 --index=0 --disable", old);
    assertThat(rack.domain.reachability(admin, far).isReachable()).isFalse();

    rack.run(admin, "smp_conf_route_info --phy=1 --index=3 --routed=0x" + hex(far), old);
    assertThat(rack.domain.reachability(admin, far).isReachable()).isTrue();
    rack.run(admin, "smp_rep_route_info --phy=1 --multiple", old)
        .shows("Index: 3 Routed SAS address: 0x" + hex(far));
  }
}
