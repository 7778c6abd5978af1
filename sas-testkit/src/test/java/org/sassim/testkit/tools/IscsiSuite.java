package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sassim.testkit.OutsideTools;

/** Runs the SCSI family of libiscsi's test suite. */
final class IscsiSuite {
  private IscsiSuite() {}

  /**
   * Requires that no test fails, and names those that really passed. CUnit counts a skip as a pass,
   * so only a test that sent a command and skipped nothing counts here.
   */
  static List<String> realPasses(ToolBridge bridge, Path device) {
    OutsideTools.require("iscsi-test-cu", "libiscsi-bin");
    ToolOutput output =
        bridge.run(
            "iscsi-test-cu", "--dataloss", "--Verbose-scsi", "-t", "SCSI", device.toString());
    List<String> passed = new ArrayList<>();
    List<String> failed = new ArrayList<>();
    for (String suite : Iterables.skip(Splitter.on("\nSuite: ").split(output.out()), 1)) {
      for (String test : Iterables.skip(Splitter.on("\n  Test: ").split(suite), 1)) {
        String name = firstWord(suite) + "." + firstWord(test);
        if (test.lines().noneMatch(line -> line.endsWith("passed"))) {
          failed.add(name);
        } else if (test.contains("    Send ") && !test.contains("[SKIPPED]")) {
          passed.add(name);
        }
      }
    }
    assertThat(failed).isEmpty();
    assertThat(output.status()).as(output.err()).isZero();
    return passed;
  }

  private static String firstWord(String text) {
    return text.substring(0, CharMatcher.whitespace().indexIn(text));
  }
}
