package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.testkit.guest.Guests;

class LinuxLauncherTest {
  private static final String SHELVES =
      Outcome.ROOT.resolve("docs/examples/linux/shelves.jsh").toString();

  @TempDir Path scratch;

  @Test
  void aCommandGetsItsWordsAsTheyAreAndGivesItsOutputAndStatus() throws Exception {
    Guests.assumeAskedFor();
    Path script = Files.writeString(scratch.resolve("job"), "lsscsi -t; echo \"$1\" >&2; exit 7");

    Outcome outcome =
        Outcome.inProcess(
            "linux", "--file", script.toString(), SHELVES, "--", "sh", "job", "it's $HOME");

    assertThat(outcome.err()).isEqualTo("it's $HOME\n");
    assertThat(outcome.status()).isEqualTo(7);
    assertThat(outcome.out().lines().filter(line -> line.contains("/dev/sd"))).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      linux                          | needs a script
      linux a.jsh ls                 | then --
      linux a.jsh --                 | then --
      linux --kernel                 | --kernel needs a value
      linux --kernel absent a.jsh    | no kernel image at absent/arch
      linux --program absent-1 a.jsh | no program absent-1
      linux --file absent a.jsh      | no file absent
      linux --quick a.jsh            | unexpected argument: --quick
      """)
  void aWrongUseIsExplained(String line, String cause) throws Exception {
    Outcome outcome = Outcome.inProcess(line.split(" ", -1));

    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(cause, "Usage:");
  }
}
