package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.link.Protocol;

/** The names and addresses of real hardware, as the real tools print them. */
class RealIdentitiesTest {
  @RegisterExtension final Rack rack = new Rack();

  @Test
  void aSasDiskHasItsChosenNameAndSerialNumberOnBothPorts() {
    SasDisk disk =
        rack.domain.addSasDisk(
            "named",
            options ->
                options
                    .sasAddress(0x5000C50012345671L)
                    .logicalUnitName(0x5000C50012345670L)
                    .serialNumber("6XM0ABCD")
                    .logicalUnits(2));
    rack.domain.connect(rack.jbod, disk, 2);

    for (Target port : List.of(disk.port(0), disk.port(1))) {
      rack.run("sg_vpd --page=di_lu", port).shows("Addressed logical unit:", "0x5000c50012345670");
      rack.run("sg_vpd --page=sn", port).shows("Unit serial number: 6XM0ABCD");
    }
    assertThat(rack.attempt("sg_vpd --all $SAS_DEV/host/named:1").out())
        .contains("6XM0ABCD0001", "0x6000c500123456700001000000000000");
  }

  @Test
  void aSataDiskHasItsChosenSerialNumber() {
    SataDisk disk =
        rack.domain.addSataDisk("named", options -> options.serialNumber("WD-WCAV5123"));
    rack.domain.connect(rack.jbod, disk);

    rack.run("sg_vpd --page=sn", disk).shows("Unit serial number: WD-WCAV5123");
  }

  @Test
  void namesThatDoNotFitAreRefused() {
    Domain domain = rack.domain;
    assertThatThrownBy(() -> domain.addSasDisk("d", options -> options.logicalUnitName(7)))
        .hasMessageContaining("the first is 2, 3 or 5");
    assertThatThrownBy(() -> domain.addSasDisk("d", options -> options.serialNumber("a\nb")))
        .hasMessageContaining("printable ASCII");
    assertThatThrownBy(
            () -> domain.addSataDisk("d", options -> options.serialNumber("9".repeat(21))))
        .hasMessageContaining("up to 20 printable");
  }

  @Test
  void anExpanderHasTheAddressesAndNamesOfARealOne() {
    Initiator host = rack.domain.addInitiator("server", 1);
    Expander expander =
        rack.domain.addExpander(
            "real",
            26,
            options ->
                options
                    .sasAddress(0x500304800000013FL)
                    .bridgeAddresses(0x5003048000000120L)
                    .bridgeAddress(6, 0x5003048000000777L)
                    .enclosureIdentifier(0x500304800000013FL)
                    .identity("ACME", "Shelf 24", "0717")
                    .component("CHIPS", 547, 5)
                    .virtualPhy(
                        phy ->
                            phy.at(24)
                                .sasAddress(0x500304800000013DL)
                                .claims(Set.of(Protocol.SSP, Protocol.SMP), Set.of(Protocol.SSP))
                                .attachedPhy(24)));
    rack.domain.connect(host, expander);
    SataDisk disk = rack.domain.addSataDisk("sata5");
    rack.domain.connect(expander.phy(5), disk.phy(0));
    rack.domain.connect(expander.phy(6), rack.domain.addSataDisk("sata6").phy(0));

    rack.run(host, "smp_discover", expander)
        .shows(
            "phy 5:U:attached:[5003048000000125:00 t(SATA)] 6 Gbps",
            "phy 6:U:attached:[5003048000000777:00 t(SATA)] 6 Gbps",
            "phy 24:D:attached:[500304800000013d:24 V i(SSP+SMP) t(SSP)] 6 Gbps");
    rack.run(host, "smp_rep_general", expander)
        .shows("number of phys: 26", "enclosure logical identifier (hex): 500304800000013f");
    rack.run(host, "smp_rep_manufacturer", expander)
        .shows(
            "vendor identification: ACME",
            "component vendor identification: CHIPS",
            "component id: 547",
            "component revision level: 5");
    rack.run(host, "sg_ses --page=cf", expander)
        .shows(
            "ACME Shelf 24 0717",
            "enclosure logical identifier (hex): 500304800000013f",
            "enclosure vendor: ACME product: Shelf 24 rev: 0717");
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);
    assertThat(host.topology().links()).isSubsetOf(rack.domain.topology().links());
  }
}
