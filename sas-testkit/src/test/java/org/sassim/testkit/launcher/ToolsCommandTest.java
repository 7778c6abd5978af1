package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.testkit.OutsideTools;

@EnabledOnOs(value = OS.LINUX, disabledReason = "the storage tools reach a domain only on Linux")
class ToolsCommandTest {
  @TempDir Path scratch;

  @Test
  void aShellWorksOnTheExampleAndGivesItsStatus() throws Exception {
    OutsideTools.require("cc", "gcc");
    OutsideTools.require("smp_discover", "smp-utils");
    OutsideTools.require("sg_inq", "sg3-utils");
    String example = Outcome.ROOT.resolve("docs/examples/jbod.jsh").toString();
    ProcessBuilder launcher = Outcome.launcher(scratch, "tools", example, "--", "bash");
    Path temporary = Files.createDirectory(scratch.resolve("t"));
    launcher.environment().put("TMPDIR", temporary.toString());

    Outcome outcome =
        Outcome.of(
            launcher,
            scratch,
            "smp_discover $SAS_DEV/host/jbod\nsg_inq $SAS_DEV/host/disk0\nexit 42\n");

    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .containsSubsequence(
            "phy   6:U:attached", "t(SSP)]  6 Gbps", "Peripheral device type: disk");
    assertThat(outcome.status()).isEqualTo(42);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void anOptionTurnsTheHostStatusOn() throws Exception {
    OutsideTools.require("cc", "gcc");
    OutsideTools.require("sg_raw", "sg3-utils");
    Path script =
        Files.writeString(
            scratch.resolve("a.jsh"),
            "var domain = Domain.create(); domain.addInitiator(\"host\", 1); domain.addSasDisk(\"disk\"); domain.powerOn()");
    String check = "sg_raw -v $SAS_DEV/host/disk 0 0 0 0 0 0 2>&1 | grep -q DID_NO_CONNECT";

    assertThat(
            Outcome.inProcess("tools", "--host-status", script.toString(), "--", "sh", "-c", check)
                .status())
        .isZero();
    assertThat(Outcome.inProcess("tools", script.toString(), "--", "sh", "-c", check).status())
        .isOne();
  }

  @Test
  void wrongArgumentsShowTheUsage() throws Exception {
    for (String line :
        List.of(
            "tools",
            "tools a.jsh",
            "tools a.jsh --",
            "tools a.jsh bash -i",
            "tools --host-status -- bash")) {
      Outcome outcome = Outcome.inProcess(line.split(" ", -1));

      assertThat(outcome.status()).isEqualTo(2);
      assertThat(outcome.err()).contains("a script, then --, then a command", "Usage");
    }
  }

  @Test
  void theCommandRunsOnlyAfterAScriptThatMadeADomain() throws Exception {
    assertThat(touchAfter("/exit 3").status()).isEqualTo(3);
    assertThat(touchAfter("var lab = Domain.create()").err()).contains("a.jsh", "Domain domain =");
    assertThat(scratch.resolve("touched")).doesNotExist();
  }

  @Test
  void aMissingCommandExitsAsInAShell() throws Exception {
    OutsideTools.require("cc", "gcc");
    Path script =
        Files.writeString(
            scratch.resolve("a.jsh"),
            "var domain = Domain.create(); domain.addInitiator(\"host\", 1)");

    Outcome outcome = Outcome.inProcess("tools", script.toString(), "--", "smp_no_such_tool");

    assertThat(outcome.status()).isEqualTo(127);
    assertThat(outcome.err()).contains("cannot run smp_no_such_tool");
  }

  private Outcome touchAfter(String source) throws Exception {
    Path script = Files.writeString(scratch.resolve("a.jsh"), source);
    return Outcome.inProcess(
        "tools", script.toString(), "--", "touch", scratch.resolve("touched").toString());
  }
}
