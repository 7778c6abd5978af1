package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.testkit.OutsideTools;
import org.sassim.testkit.SasExtension;

@ExtendWith(SasExtension.class)
class FirmwareUnderExtensionTest {
  private static final List<ProcessHandle> STARTED = new ArrayList<>();

  @Test
  void firmwareInCRunsInTheDomainOfATest(Domain domain) {
    OutsideTools.require("cc", "gcc");
    FirmwareProgram firmware = FirmwareProgram.compile(Path.of("../docs/examples/own-firmware.c"));
    Initiator host = domain.addInitiator("host", 1, options -> options.driver(firmware));
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, disk);
    List<ProcessHandle> before = ProcessHandle.current().children().toList();
    domain.powerOn();
    domain.settle();
    ProcessHandle.current().children().filter(each -> !before.contains(each)).forEach(STARTED::add);

    assertThat(STARTED).hasSize(1);
    assertThat(host.sees(disk)).isTrue();
  }

  @AfterAll
  static void itsProcessEndedWithTheTest() {
    assertThat(STARTED).noneMatch(ProcessHandle::isAlive);
  }
}
