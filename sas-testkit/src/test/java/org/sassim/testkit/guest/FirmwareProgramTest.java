package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.domain.Trace;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.testkit.OutsideTools;
import org.sassim.testkit.conformance.Conformance;
import org.sassim.testkit.explore.Explorer;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;

/** Firmware in C, in a process of its own. */
class FirmwareProgramTest {
  private static FirmwareProgram example;
  private static FirmwareProgram probe;

  private final Domain domain = Domain.create(42);
  private final Trace notes =
      domain.trace(event -> event.toString().matches(".*(process|seed|command) [0-9a-f]+"));

  @BeforeAll
  static void compile() throws Exception {
    OutsideTools.require("cc", "gcc");
    example = FirmwareProgram.compile(Path.of("../docs/examples/own-firmware.c"));
    probe =
        FirmwareProgram.compile(Path.of(FirmwareProgramTest.class.getResource("probe.c").toURI()));
  }

  @AfterEach
  void close() {
    domain.close();
  }

  private static Initiator cascade(Domain domain, FirmwareProgram firmware) {
    Initiator host = domain.addInitiator("host", 3, options -> options.driver(firmware));
    Expander near = domain.addExpander("near", 6);
    Expander far = domain.addExpander("far", 4);
    domain.connect(host, near, 2);
    domain.connect(near, far, 2);
    domain.connect(far, domain.addSasDisk("sas"));
    domain.connect(far, domain.addSataDisk("sata"));
    return host;
  }

  private Initiator start(FirmwareProgram firmware) {
    Initiator host = cascade(domain, firmware);
    domain.powerOn();
    domain.settle();
    return host;
  }

  private List<String> noted(String word) {
    return notes.events().stream()
        .map(Object::toString)
        .filter(line -> line.contains(word + " "))
        .map(line -> line.substring(line.lastIndexOf(' ') + 1))
        .toList();
  }

  private boolean isAlive(int process) {
    return ProcessHandle.of(Long.parseLong(noted("process").get(process))).isPresent();
  }

  @Test
  void theLibraryAndTheExampleCompileWithoutWarnings(@TempDir Path folder) throws Exception {
    FirmwareProgram.writeLibrary(folder);
    String source = Path.of("../docs/examples/own-firmware.c").toAbsolutePath().toString();

    assertThat(
            OutsideTools.run(
                folder,
                OutsideTools.require("cc", "gcc"),
                "-Wall",
                "-O1",
                "-I.",
                "sassim.c",
                source))
        .isEqualTo(new OutsideTools.Result(0, ""));
  }

  @Test
  void itsDiscoveryCarriesTheBuiltInReadsAndWrites() {
    Initiator host = start(example);
    domain.connect(host, domain.addSataDisk("direct"));
    domain.powerOn();
    domain.settle();

    assertThat(host.topology()).isEqualTo(domain.topology());
    assertWritesAndReads(host, "sas", "sata", "direct");
  }

  private void assertWritesAndReads(Initiator host, String... names) {
    byte[] data = new byte[4096];
    for (String name : names) {
      new Random(name.length()).nextBytes(data);
      Disk disk = (Disk) domain.device(name);
      host.write(disk, 3, data).await();
      assertThat(disk.medium().read(3, 8)).isEqualTo(data);
      assertThat(host.read(disk, 3, 8).await()).isEqualTo(data);
    }
  }

  @Test
  void theInitiatorsRequestsAndTheirOutcomesCrossIt() {
    Initiator host = start(probe.withArguments("relay"));
    Disk sas = (Disk) domain.device("sas");
    assertWritesAndReads(host, "sas", "sata");
    int before = noted("command").size();
    sas.damageBlock(1);

    assertThat(host.scsi(sas, ScsiRequest.read(1, 1, 512)).await().sense().key())
        .isEqualTo(SenseKey.MEDIUM_ERROR);
    assertThat(host.manage(sas, TaskFunction.LOGICAL_UNIT_RESET).await().code())
        .isEqualTo(ResponseCode.FUNCTION_COMPLETE);
    assertThat(host.softReset(domain.device("sata")).await().lba()).isEqualTo(1);
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(
            host.scsi(Target.at(SasAddress.of(0x5000_0000_0000_7700L)), ScsiRequest.testUnitReady())
                ::await)
        .satisfies(
            failure -> {
              assertThat(failure.kind()).isEqualTo(Failure.Kind.NEXUS_LOSS);
              assertThat(failure.openReject()).contains(Primitive.OPEN_REJECT_NO_DESTINATION);
            });
    assertThat(noted("command")).hasSize(before + 4);
    assertThatThrownBy(host.read(sas, 0, 10_000)::await).hasMessageContaining("at most 4 MiB");
  }

  @Test
  void eachAdapterHasItsOwnProcessUntilPowerOffOrTheEndOfTheDomain() {
    Initiator host = start(probe.withArguments("relay"));
    domain
        .addInitiator("other", 1, options -> options.driver(probe.withArguments("relay")))
        .powerOn();
    host.scsi(domain.device("sas"), ScsiRequest.inquiry()).await();
    host.powerOff();
    assertThat(List.of(isAlive(0), isAlive(1))).containsExactly(false, true);

    host.powerOn();
    domain.settle();
    host.scsi(domain.device("sas"), ScsiRequest.inquiry()).await();
    assertThat(noted("command")).as("a global variable").containsExactly("1", "1");

    domain.close();
    assertThat(List.of(isAlive(1), isAlive(2))).containsOnly(false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      crash   | (signal 6). It last wrote:
      crash   | the last words
      exit    | ended with status 0
      stall   | did not answer within 3.0 s
      type    | there is no message of type 99
      phy     | sent a bad PHY_CONTROL
      rate    | 3 is no link rate
      answer  | no request with the id 7
      adapter | there is no adapter 1
      endless | nothing would end it
      """)
  void aProgramThatGoesWrongIsNamedWithDeviceTimeAndSeed(String how, String cause) {
    FirmwareProgram firmware = probe.withArguments(how);

    assertThatThrownBy(
            () ->
                start(
                    how.equals("stall") ? firmware.withPatience(Duration.ofSeconds(3)) : firmware))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("host", "the firmware probe", cause, "(at 5000.000 us, seed 42)");
    assertThat(isAlive(0)).isFalse();
  }

  @Test
  void whatIsNoFirmwareIsRefused() {
    assertThatThrownBy(() -> start(probe.withArguments("chatter")))
        .hasMessageContaining("Does it print");
    assertThatThrownBy(cascade(Domain.create(), FirmwareProgram.of("./absent"))::powerOn)
        .hasMessageContaining("absent does not start");
    assertThatThrownBy(() -> FirmwareProgram.compile(Path.of("absent.c")))
        .hasMessageContaining("Cannot compile absent.c");
  }

  @Test
  void aPollInTheBackgroundLetsTheDomainSettle() {
    start(probe.withArguments("poll"));

    assertThat(domain.now()).isLessThan(Duration.ofSeconds(1));
  }

  @Test
  void aRunRepeatsFromItsSeed() {
    List<String> runs = new ArrayList<>();
    for (long seed : new long[] {7, 7, 8}) {
      try (Domain again = Domain.create(seed)) {
        Trace seeds = again.trace(event -> event.toString().contains("seed "));
        Initiator host = cascade(again, probe.withArguments("relay"));
        again.powerOn();
        again.settle();
        host.read(again.device("sas"), 0, 1).await();
        runs.add(again.digest() + seeds);
      }
    }
    assertThat(runs.get(0)).isEqualTo(runs.get(1)).isNotEqualTo(runs.get(2));
  }

  @Test
  void theExplorerJudgesIt() {
    long before = ProcessHandle.current().children().count();

    Explorer.of(trial -> cascade(trial.domain(), example)).seeds(10).run();

    assertThat(ProcessHandle.current().children().count()).isLessThanOrEqualTo(before);
  }

  @Test
  void theConformanceSuitesJudgeIt() {
    // The example is short, and so goes depth first, fills no route table, and knows only SAS-2.
    assertThatThrownBy(Conformance.ofDiscovery(options -> options.driver(example))::verify)
        .hasMessageContainingAll("3 of", "in level order", "route tables", "SAS-1.1");
  }
}
