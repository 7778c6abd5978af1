package org.sassim.scenarios.phy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Wires;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Disparity;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;

@Checked
class BitExactCableTest {
  private record Run(
      List<String> wire, List<Duration> times, List<String> outcomes, List<Long> counters) {}

  @Property(tries = 80)
  void aNormalCableGivesWhatABitExactOneGives(
      @ForAll long seed,
      @ForAll @IntRange(max = 2) int expanders,
      @ForAll LinkRate diskRate,
      @ForAll boolean multiplexed,
      @ForAll @IntRange(max = 3) int flips) {
    Run normal = run(seed, expanders, diskRate, multiplexed, flips, false);
    Run exact = run(seed, expanders, diskRate, multiplexed, flips, true);

    assertThat(normal.outcomes()).isEqualTo(exact.outcomes());
    assertThat(normal.counters()).isEqualTo(exact.counters());
    assertThat(normal.wire()).isNotEmpty().isEqualTo(exact.wire());
    // Events of one instant may run in another order, and so miss or catch a dword period.
    Duration bound = Ticks.toDuration(2L * Ticks.perDword(diskRate) * (expanders + 1));
    assertThat(normal.times())
        .zipSatisfy(exact.times(), (one, other) -> assertThat(one).isCloseTo(other, bound));
  }

  private static Run run(
      long seed,
      int expanders,
      LinkRate diskRate,
      boolean multiplexed,
      int flips,
      boolean bitExact) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkRate logicalRate = multiplexed ? LinkRate.G2 : LinkRate.G3;
    Domain domain = CheckedDomains.create(seed);
    Initiator host = domain.addInitiator("host", 1, options -> options.multiplexing(logicalRate));
    List<Device> chain = new ArrayList<>(List.of(host));
    for (int index = 0; index < expanders; index++) {
      chain.add(
          domain.addExpander("expander" + index, 2, options -> options.multiplexing(logicalRate)));
    }
    SasDisk disk = domain.addSasDisk("disk", options -> options.maxRate(diskRate));
    chain.add(disk);
    List<Wires> directions = new ArrayList<>();
    for (int index = 1; index < chain.size(); index++) {
      Cable cable = domain.connect(chain.get(index - 1), chain.get(index));
      cable.setLength(random.nextDouble(10));
      cable.setBitExact(bitExact);
      directions.addAll(List.of(cable.from(chain.get(index - 1)), cable.from(chain.get(index))));
    }
    domain.powerOn();
    domain.runFor(Duration.ofMillis(50));
    for (int count = 0; count < flips; count++) {
      BitAddress address =
          random.nextBoolean()
              ? BitAddress.inRun(random.nextInt(40))
              : BitAddress.inFrame(random.nextInt(4)).dword(random.nextInt(14));
      directions
          .get(random.nextInt(directions.size()))
          .flip(
              address.bit(random.nextInt(40)).startingWith(Disparity.values()[random.nextInt(2)]));
    }

    Trace trace = domain.trace(TraceFilter.WIRE);
    byte[] data = new byte[512 * random.nextInt(1, 6)];
    random.nextBytes(data);
    List<String> outcomes = new ArrayList<>();
    host.write(disk, 0, data)
        .then(written -> host.read(disk, 0, data.length / 512))
        .onSuccess(read -> outcomes.add("read " + HexFormat.of().formatHex(read)))
        .onFailure(failure -> outcomes.add(failure.reason()));
    domain.runFor(Duration.ofMinutes(2));

    assertThat(outcomes)
        .singleElement()
        .matches(
            outcome ->
                !outcome.startsWith("read ") || outcome.endsWith(HexFormat.of().formatHex(data)));
    List<TraceEvent> events = new ArrayList<>(trace.events());
    events.sort(
        Comparator.comparing(TraceEvent::device)
            .thenComparing(event -> event.phy().orElse(0))
            .thenComparing(TraceEvent::kind));
    return new Run(
        events.stream()
            .map(event -> event.device() + " " + event.kind() + " " + event.text())
            .toList(),
        events.stream().map(TraceEvent::time).toList(),
        outcomes,
        chain.stream()
            .flatMap(device -> device.phys().stream())
            .flatMap(phy -> Arrays.stream(PhyEventSource.values()).map(phy::count))
            .toList());
  }
}
