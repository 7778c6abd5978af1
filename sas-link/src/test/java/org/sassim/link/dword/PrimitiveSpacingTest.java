package org.sassim.link.dword;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/**
 * Dwords as letters: a and w are AIPs, n and s are NOTIFYs, r is RRDY, a dot is an idle dword and a
 * dash a clock tolerance ALIGN.
 */
class PrimitiveSpacingTest {
  private static final int PERIOD = 40;
  private static final Map<Character, Primitive> PRIMITIVES =
      Map.of(
          'a',
          Primitive.AIP_NORMAL,
          'w',
          Primitive.AIP_WAITING_ON_DEVICE,
          'n',
          Primitive.NOTIFY_POWER_LOSS_EXPECTED,
          's',
          Primitive.NOTIFY_ENABLE_SPINUP,
          'r',
          Primitive.RRDY_NORMAL);

  /** The wire from a dword period on, if each primitive leaves as soon as it may. */
  private static String wire(String requests, int firstPeriod) {
    PrimitiveSpacing spacing = new PrimitiveSpacing();
    StringBuilder wire = new StringBuilder();
    Run run = new Run();
    long free = (long) firstPeriod * PERIOD;
    for (int i = 0; i < requests.length(); i++) {
      Primitive primitive = PRIMITIVES.get(requests.charAt(i));
      run.setPrimitives(primitive, primitive.sequence().transmitted());
      run.placeAtOrAfter(Math.max(free, spacing.earliestStart(primitive)), PERIOD);
      spacing.transmitted(run);
      for (; free < run.end(); free += PERIOD) {
        wire.append(
            free / PERIOD % 128 == 127 ? '-' : free < run.start() ? '.' : requests.charAt(i));
      }
    }
    return wire.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "nnn, nnn",
    "nnnnnnn, nnn...nnn...n",
    "nnnrn, nnnr..n",
    "nnnrrrnnn, nnnrrrnnn",
    "ar, aaar"
  })
  void nothingWaitsLongerThanItMust(String requests, String expected) {
    assertThat(wire(requests, 0)).isEqualTo(expected);
  }

  @Property(tries = 500)
  void aipsAndNotifiesKeepTheirDistance(
      @ForAll @Chars({'a', 'w', 'n', 's', 'r'}) @StringLength(min = 2, max = 20) String requests,
      @ForAll @IntRange(min = 100, max = 127) int firstPeriod) {
    String wire = wire(requests, firstPeriod);
    assertThat(wire.replaceAll("[-ns]", "")).as("7.12.4.3").doesNotContainPattern("[aw]{4}");
    assertThat(wire).as("7.2.5.3.1").doesNotContainPattern("nnn.{0,2}n|sss.{0,2}s");
  }
}
