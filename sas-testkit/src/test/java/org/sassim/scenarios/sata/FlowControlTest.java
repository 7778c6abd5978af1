package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.wire.JamRule;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** A host, three expanders and a SATA disk in a row (7.17.2). */
class FlowControlTest {
  private static final long SLOW = 40_000_000;
  private static final byte[] DATA = Rack.pattern(40);

  private static final class Chain {
    final Domain domain;
    final ProtocolChecker checker;
    final Initiator host;
    final SataDisk disk;
    final List<Expander> expanders = new ArrayList<>();
    final List<Cable> cables = new ArrayList<>();

    Chain(
        long seed,
        Consumer<InitiatorOptions> hostOptions,
        Consumer<ExpanderOptions> expanderOptions,
        Consumer<SataDiskOptions> diskOptions) {
      domain = Domain.create(seed);
      checker = ProtocolChecker.watch(domain);
      host = domain.addInitiator("host", 1, hostOptions);
      Device last = host;
      for (int hop = 0; hop < 3; hop++) {
        expanders.add(domain.addExpander("expander" + hop, 2, expanderOptions));
        cables.add(domain.connect(last, expanders.get(hop)));
        last = expanders.get(hop);
      }
      disk = domain.addSataDisk("sata", diskOptions);
      cables.add(domain.connect(last, disk));
    }

    void start() {
      domain.powerOn();
      domain.settle();
    }

    void roundTrip() {
      host.write(disk, 0, DATA).await();
      assertThat(host.read(disk, 0, 40).await()).isEqualTo(DATA);
      domain.settle();
      checker.verify();
    }

    long overflows() {
      return domain.devices().stream()
          .flatMap(device -> device.phys().stream())
          .mapToLong(phy -> phy.count(PhyEventSource.SATA_FLOW_CONTROL_BUFFER_OVERFLOW))
          .sum();
    }
  }

  private static Chain slowAtBothEnds() {
    return new Chain(
        1, host -> host.stpReceiveRate(SLOW), expander -> {}, disk -> disk.receiveRate(SLOW));
  }

  @Test
  void aSlowReceiverHoldsEveryHopAndEachAnswersItself() {
    Chain chain = slowAtBothEnds();
    chain.cables.subList(0, 3).forEach(cable -> cable.setLength(10));
    chain.start();
    Trace trace = chain.domain.trace(TraceFilter.WIRE);
    Duration before = chain.domain.now();

    chain.roundTrip();

    assertThat(chain.overflows()).isZero();
    assertThat(trace.events(EventPattern.primitive(Primitive.SATA_R_ERR))).isEmpty();
    assertThat(chain.domain.now().minus(before).toNanos() / 1_000).isBetween(1_024L, 1_150L);
    for (Device device : chain.domain.devices()) {
      for (Phy phy : device.phys()) {
        // Twenty dwords take 133 ns at 6 Gbps.
        SasAssertions.assertThat(trace)
            .hasSequenceWithin(
                Duration.ofNanos(140),
                EventPattern.primitive(Primitive.SATA_HOLD).at(phy).receivedBy(device),
                EventPattern.primitive(Primitive.SATA_HOLDA).at(phy).transmittedBy(device));
      }
    }
  }

  @Property(tries = 40)
  void noDwordIsLostAtAnyRatesAndLengths(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Supplier<LinkRate> rate = () -> LinkRate.values()[random.nextInt(3)];
    LongSupplier speed = () -> random.nextLong(5_000_000, 1L << random.nextInt(24, 31));
    Chain chain =
        new Chain(
            seed,
            host -> host.maxRate(rate.get()).stpReceiveRate(speed.getAsLong()),
            expander -> expander.maxRate(rate.get()).affiliations(random.nextInt(1, 3)),
            disk -> disk.maxRate(rate.get()).receiveRate(speed.getAsLong()));
    chain.cables.forEach(cable -> cable.setLength(random.nextDouble(10)));
    chain.start();
    Trace refusals = chain.domain.trace(EventPattern.primitive(Primitive.SATA_R_ERR));

    chain.roundTrip();

    assertThat(chain.overflows()).isZero();
    assertThat(refusals.events()).isEmpty();
  }

  @Test
  void aCableBeyondTheBuffersOverflowsThemAndNoWrongDataArrives() {
    Chain chain = slowAtBothEnds();
    chain.cables.get(0).setLength(100);
    chain.start();

    assertThatThrownBy(() -> chain.host.read(chain.disk, 0, 16).await())
        .hasMessageContaining("ABORTED COMMAND");
    assertThat(chain.host.phy(0).count(PhyEventSource.SATA_FLOW_CONTROL_BUFFER_OVERFLOW))
        .isPositive();
  }

  @Test
  void bitExactCablesGiveTheSameRun() {
    List<Duration> times = new ArrayList<>();
    for (boolean exact : List.of(false, true)) {
      Chain chain =
          new Chain(1, host -> host.stpReceiveRate(300_000_000), expander -> {}, disk -> {});
      chain.start();
      chain.cables.forEach(cable -> cable.setBitExact(exact));
      chain.roundTrip();
      times.add(chain.domain.now());
    }
    assertThat(times.get(1)).isEqualTo(times.get(0));
  }

  @Test
  void aSataLinkThatIsFasterThanThePathIsThrottled() {
    Chain chain = new Chain(1, host -> host.maxRate(LinkRate.G1), expander -> {}, disk -> {});
    chain.start();
    Trace trace = chain.domain.trace(TraceFilter.WIRE.at(chain.disk));

    chain.roundTrip();

    assertThat(chain.disk.phy(0).physicalRate()).isEqualTo(NegotiatedRate.G3);
    assertThat(chain.overflows()).isZero();
    SasAssertions.assertThat(trace)
        .hasSequence(EventPattern.primitive(Primitive.SATA_HOLD).receivedBy(chain.disk));
  }

  @Test
  void withoutThrottlingReadsFailUntilTheRateIsLowered() {
    Chain chain =
        new Chain(
            1,
            host -> host.maxRate(LinkRate.G2),
            ExpanderOptions::withoutSataThrottling,
            disk -> {});
    chain.start();
    assertThatThrownBy(chain::roundTrip).hasMessageContainingAll("read of", "ABORTED COMMAND");
    assertThat(chain.overflows()).isPositive();

    chain
        .host
        .smp(
            chain.expanders.get(2),
            Smp.phyControl(1, PhyOperation.LINK_RESET).maximumRate(LinkRate.G2))
        .await();
    chain.domain.settle();

    chain.roundTrip();
  }

  @Test
  void aDamagedCommandIsSentAgainAndDamagedDataFailsItsCommand() {
    Chain chain = new Chain(1, host -> {}, expander -> {}, disk -> {});
    chain.start();
    Jammer jammer = Jammer.on(chain.cables.get(1));
    JamRule command = jammer.onFrame(0x27).corrupt();
    JamRule data = jammer.onFrame(0x46).corrupt();

    AtaResult result = chain.host.ata(chain.disk, AtaCommand.writeDmaExt(0, DATA)).await();

    assertThat(List.of(command.hits(), data.hits())).containsExactly(1L, 1L);
    assertThat(result.error()).isEqualTo(0x84);
    chain.roundTrip();
  }

  @Test
  void aBistActivateFisIsRefused() {
    Chain chain = new Chain(1, host -> {}, expander -> {}, disk -> {});
    chain.start();
    Jammer.on(chain.cables.get(0)).onFrame(0x27).rewrite(0, 0x58);
    Trace trace = chain.domain.trace(TraceFilter.WIRE.at(chain.disk));

    assertThat(chain.host.ata(chain.disk, AtaCommand.flushCache()).await().isGood()).isTrue();

    assertThat(trace.events().stream().flatMap(event -> event.frame().stream()))
        .allMatch(WireFrame::isIntact);
    SasAssertions.assertThat(trace).hasExactly(1, EventPattern.primitive(Primitive.SATA_R_ERR));
  }
}
