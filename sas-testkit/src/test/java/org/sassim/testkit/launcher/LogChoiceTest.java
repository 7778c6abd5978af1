package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogChoiceTest {
  private static final String SCRIPT =
      """
      Domain domain = Domain.create()
      domain.connect(domain.addInitiator("host", 1), domain.addSasDisk("disk"))
      domain.powerOn()
      domain.settle()
      """;

  @TempDir Path scratch;

  @Test
  void onlyTheChosenLayersAreLoggedWithSimulatedTime() throws Exception {
    assertThat(run("link, debug").err().lines())
        .allMatch(line -> line.matches("link +\\d+\\.\\d{3} us .*"))
        .anyMatch(line -> line.contains("-> IDENTIFY END_DEVICE host phy 0"));
  }

  @Test
  void aDomainIsSilentEvenAtDebug() throws Exception {
    assertThat(run("debug").err()).isEmpty();
  }

  @Test
  void anUnknownWordIsRefusedWithTheChoices() {
    assertThatThrownBy(() -> LogChoice.propertiesFor("phy,lnk"))
        .hasMessageContaining("\"lnk\"")
        .hasMessageContaining("[phy, link, port, transport, application]");
  }

  private Outcome run(String choice) throws Exception {
    Path script = Files.writeString(scratch.resolve("lab.jsh"), SCRIPT);
    ProcessBuilder launcher = Outcome.launcher(scratch, script.toString());
    launcher.environment().put("SAS_LOG", choice);
    Outcome outcome = Outcome.of(launcher, scratch, "");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }
}
