package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.tools.Rack.hex;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Chassis;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.smp.Smp;
import org.sassim.testkit.Shapes;
import org.sassim.testkit.Shelf;
import org.sassim.transport.scsi.ScsiRequest;

/** A shelf with two modules, as sg_ses and smp_utils read and steer it. */
class SgSesTest {
  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  private final Domain domain = rack.domain;
  private final Initiator host = domain.addInitiator("server", 2);
  private final Shelf shelf = Shapes.dualPathShelf(domain, "shelf", options -> options.enclosure());
  private final Chassis chassis = shelf.chassis();
  private final Expander left = shelf.expanders().get(0);
  private final Expander right = shelf.expanders().get(1);

  @BeforeEach
  void cable() {
    domain.connect(host, left);
    domain.connect(host, right);
    domain.settle();
  }

  private Rack.Printed run(String line, Target target) {
    return rack.run(host, line, target);
  }

  private Rack.Printed element(String index) {
    return run("sg_ses --page=es --index=" + index, right);
  }

  @Test
  void bothModulesNameOneEnclosure() {
    String identifier = Long.toHexString(left.sasAddress().toLong() ^ 0x7E);
    for (Expander module : shelf.expanders()) {
      run("smp_rep_general", module)
          .shows(
              "enclosure logical identifier (hex): " + identifier,
              "number of enclosure connector element indexes: 24");
      run("sg_ses --page=cf", module)
          .shows(
              "relative ES process id: " + (module == left ? 1 : 2) + ", number of ES processes: 2",
              "enclosure logical identifier (hex): " + identifier,
              "Element type: Array device slot, subenclosure id: 0",
              "number of possible elements: 24",
              "Element type: Power supply, subenclosure id: 0",
              "number of possible elements: 2",
              "Element type: Cooling, subenclosure id: 0",
              "number of possible elements: 4",
              "Element type: Temperature sensor, subenclosure id: 0",
              "Element type: SAS connector, subenclosure id: 0",
              "number of possible elements: 6");
    }
    run("sg_ses --page=ssp", left)
        .shows(
            "Configuration (SES) [cf] [0x1]",
            "Supported SES Diagnostic Pages (SES-2) [ssp] [0xd]",
            "Download Microcode (SES-2) [dm] [0xe]");
  }

  @Test
  void eachModuleNamesItsOwnPortOfADiskAndItsOwnConnectors() {
    run("sg_ses --join --dev-slot-num=5", left)
        .shows("SAS address: 0x" + hex(shelf.disk(5).port(0)));
    run("sg_ses --join --dev-slot-num=5", right)
        .shows("SAS address: 0x" + hex(shelf.disk(5).port(1)));
    run("sg_ses --join", right)
        .shows(
            "[0] Mini SAS 4x, pl=255 [3]",
            "[11] Mini SAS 4x, pl=255 [5]",
            "[12] no connector; Slot 0 [0,0] etype: Array device slot");
  }

  @Test
  void discoverGivesTheConnector() {
    run("smp_discover --phy=6", right)
        .shows(
            "connector type: Mini SAS 4x receptacle (SFF-8088)(maximum physical links: 4)",
            "connector element index: 4",
            "connector physical link: 2");
    run("smp_discover --phy=17", right)
        .shows(
            "connector type: SAS Drive backplane receptacle (SFF-8482)(maximum physical links: 2)",
            "connector element index: 5",
            "connector physical link: 1");
  }

  @Test
  void whatOneModuleLightsTheOtherShows() {
    run("sg_ses --dev-slot-num=3 --set=ident", left);
    run("sg_ses --dev-slot-num=3 --set=hotspare", left);
    run("sg_ses --index=coo,2 --set=ident", left);
    run("sg_ses --index=enc,0 --set=failure", left);

    run("sg_ses --dev-slot-num=3 --get=ident", right).shows("1");
    run("sg_ses --dev-slot-num=3 --get=hotspare", right).shows("1");
    run("sg_ses --index=enc,0 --get=failure_ind", right).shows("1");
    assertThat(
            List.of(
                chassis.slot(3).isLocating(), chassis.fan(2).isLocating(), chassis.showsFault()))
        .containsOnly(true);
    assertThat(
            List.of(
                chassis.slot(2).isLocating(), chassis.fan(1).isLocating(), chassis.isLocating()))
        .containsOnly(false);
  }

  @Test
  void aSlotIsPowerCycled() {
    SasDisk disk = shelf.disk(7);

    run("sg_ses --dev-slot-num=7 --set=devoff", left);
    domain.settle();
    assertThat(List.of(disk.isPowered(), host.sees(disk))).containsOnly(false);
    element("arr,7").shows("Predicted failure=0, Disabled=0, Swap=0, status: Not available");

    run("sg_ses --dev-slot-num=7 --clear=devoff", right);
    domain.settle();
    assertThat(host.scsi(disk, ScsiRequest.testUnitReady()).await().sense().additionalCode())
        .isEqualTo(0x2901);
  }

  @Test
  void aSwapShowsUntilItIsReset() {
    List<Cable> cables =
        shelf.disk(2).phys().stream().map(phy -> phy.cable().orElseThrow()).toList();
    cables.get(0).unplug();
    element("arr,2").shows("Predicted failure=0, Disabled=0, Swap=0, status: OK");
    cables.get(1).unplug();
    element("arr,2").shows("Predicted failure=0, Disabled=0, Swap=0, status: Not installed");
    cables.forEach(Cable::plug);
    element("arr,2").shows("Predicted failure=0, Disabled=0, Swap=1, status: OK");

    run("sg_ses --index=arr,2 --set=0:4:1", right);

    element("arr,2").shows("Predicted failure=0, Disabled=0, Swap=0, status: OK");
  }

  @Test
  void failedPartsAreCritical() {
    String critical = "Predicted failure=0, Disabled=0, Swap=0, status: Critical";
    chassis.powerSupply(1).setFailed(true);
    chassis.fan(0).setFailed(true);
    chassis.temperatureSensor(1).setFailed(true);
    chassis.connector(3).setFailed(true);

    element("ps,0").shows("DC overcurrent=0, Hot swap=1, Fail=0, Requested on=1, Off=0");
    element("ps,1")
        .shows(
            critical,
            "DC overcurrent=0, Hot swap=1, Fail=1, Requested on=1, Off=1",
            "Overtmp fail=0, Temperature warn=0, AC fail=0, DC fail=1");
    element("coo,0")
        .shows(
            critical,
            "Ident=0, Do not remove=0, Hot swap=1, Fail=1, Requested on=1",
            "Off=1, Actual speed=0 rpm, Fan stopped");
    element("ts,1")
        .shows(
            critical,
            "Ident=0, Fail=1, OT failure=0, OT warning=0, UT failure=0",
            "Temperature: <reserved>");
    element("ssc,3").shows(critical, "Connector physical link=0xff, Mated=1, Fail=1, OC=0");
    element("enc,0")
        .shows(
            "INVOP=0, INFO=0, NON-CRIT=0, CRIT=1, UNRECOV=0",
            "Ident=0, Time until power cycle=0, Failure indication=1",
            "Failure requested=0, Warning requested=0");
  }

  @ParameterizedTest
  @CsvSource({
    "-1, Critical, 0, 0, 1, 1",
    "4, Noncritical, 0, 0, 0, 1",
    "49, OK, 0, 0, 0, 0",
    "50, Noncritical, 0, 1, 0, 0",
    "60, Critical, 1, 1, 0, 0"
  })
  void aSensorJudgesItsTemperature(
      int celsius, String status, int hot, int warm, int cold, int cool) {
    chassis.setTemperature(0, celsius);

    Rack.Printed sensor = element("ts,0");
    sensor.shows(
        "Predicted failure=0, Disabled=0, Swap=0, status: " + status,
        "Ident=0, Fail=0, OT failure=%s, OT warning=%s, UT failure=%s".formatted(hot, warm, cold),
        "UT warning=" + cool,
        "Temperature=" + celsius + " C");
  }

  @Test
  void aFanTakesItsSpeed() {
    run("sg_ses --index=coo,1 --set=speed_code=7", left);

    element("coo,1").shows("Off=0, Actual speed=10500 rpm, Fan at highest speed");
    element("coo,0").shows("Off=0, Actual speed=4500 rpm, Fan at third lowest speed");
  }

  @Test
  void theGpioRegistersDriveTheSameIndicators() {
    run("sg_ses --dev-slot-num=4 --set=fault", right);

    // Register 3 has the phys 15 to 12, which lead to the slots 3 to 0.
    run("smp_write_gpio -t 3 --index=3 --count=1 --data=a0,a1,a0,b0", left);

    assertThat(IntStream.range(0, 24).filter(left.enclosure()::isLocating)).containsExactly(0);
    assertThat(IntStream.range(0, 24).filter(left.enclosure()::showsFault)).containsExactly(2, 4);
    run("sg_ses --dev-slot-num=2 --get=fault", right).shows("1");
    run("smp_read_gpio -t 3 --index=3 --count=2 --hex", left)
        .shows("00 41 02 00 00 a0 a1 a0 b0 a0 a0 a0 a1");
  }

  @Test
  void withoutGpioEnableTheRegistersDriveNothing() {
    run("smp_write_gpio -t 0 --count=1 --data=0,0,0,0", left);
    run("smp_write_gpio -t 3 --index=3 --count=1 --data=a0,a0,a0,a8", left);
    assertThat(chassis.slot(0).isLocating()).isFalse();

    run("smp_write_gpio -t 0 --count=1 --data=0,0,80,0", left);
    assertThat(chassis.slot(0).isLocating()).isTrue();
  }

  @Test
  void aDeferredDownloadReducesFunctionalityOnceItIsActivated() throws IOException {
    Path image = Files.write(scratch.resolve("image"), new byte[10_001]);

    ToolOutput download =
        rack.attempt(host, "sg_ses_microcode --mode=dmc_offs_defer --bpw=4096 --in=" + image, left);
    assertThat(download.status()).as(download.err()).isZero();
    assertThat(host.smp(left, Smp.reportGeneral()).await().reducedFunctionality()).isFalse();
    assertThat(rack.attempt(host, "sg_ses_microcode --mode=activate_mc", left).status()).isZero();

    assertThat(host.smp(left, Smp.reportGeneral()).await().reducedFunctionality()).isTrue();
    assertThat(host.smp(right, Smp.reportGeneral()).await().reducedFunctionality()).isFalse();
    domain.runFor(Duration.ofSeconds(8));
    assertThat(rack.attempt(host, "sg_turs -v", left).err()).contains("Microcode has been changed");
    run("sg_ses --page=dm", left)
        .shows("download microcode status: No download microcode operation in progress [0x0]");
  }
}
