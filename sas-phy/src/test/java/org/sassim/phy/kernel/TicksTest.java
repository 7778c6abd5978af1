package org.sassim.phy.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.sassim.phy.LinkRate;

class TicksTest {
  @Property(tries = 500, seed = "1")
  void theFirstPeriodFromATimeBeginsNoEarlierAndWithinOnePeriod(
      @ForAll @LongRange(min = 0, max = Long.MAX_VALUE / 2) long time, @ForAll LinkRate rate) {
    int period = Ticks.perDword(rate);

    assertThat(Ticks.firstPeriodFrom(time, period) * period).isBetween(time, time + period - 1);
  }
}
