package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.Domain;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;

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
}
