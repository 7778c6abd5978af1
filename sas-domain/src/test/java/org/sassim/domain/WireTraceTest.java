package org.sassim.domain;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.smp.BroadcastType;

/** The trace as an analyzer: what it shows of the wires, with and without faults. */
class WireTraceTest {
  private static final byte[] REPORT_GENERAL = {0x40, 0, 0, 0};

  private final Domain domain = Domain.create();
  private final Initiator host =
      domain.addInitiator("host", 1, options -> options.maxRate(LinkRate.G2));
  private final Expander near = domain.addExpander("near", 2);
  private final Expander far =
      domain.addExpander("far", 2, options -> options.maxRate(LinkRate.G2));
  private final Cable uplink = domain.connect(host, near);
  private final Cable downlink = domain.connect(near, far);

  @Test
  void aLinkComesUpWithItsRateAndAnIdentifyEachWay() {
    Trace trace = domain.trace(TraceFilter.WIRE.at(far));
    powerOn();

    List<TraceEvent> up = trace.events(TraceFilter.ALL.kinds(TraceEvent.Kind.LINK_UP));
    assertThat(up).hasSize(1);
    assertThat(up.get(0).link()).contains(new TraceEvent.Link(LinkRate.G2, 1, false));
    TraceEvent identify = frames(trace, TraceEvent.Kind.RECEIVED).get(0);
    assertThat(identify.text()).startsWith("IDENTIFY EXPANDER near phy 1");
    assertThat(identify.dwords()).isEqualTo(10);
    // Ten dwords of 13.3 ns, and perhaps one ALIGN among them.
    assertThat(identify.duration().toNanos()).isBetween(133L, 147L);

    trace.clear();
    downlink.unplug();
    domain.runFor(Duration.ofMillis(5));
    assertThat(trace.events(TraceFilter.ALL.kinds(TraceEvent.Kind.LINK_DOWN))).hasSize(1);
  }

  @Test
  void whatOneEndTransmitsTheOtherReceivesACableLater() {
    uplink.setLength(10);
    powerOn();
    Trace trace = domain.trace(TraceFilter.WIRE);
    host.smp(far, REPORT_GENERAL).await();
    domain.settle();

    List<TraceEvent> sent = trace.events(side(host.phy(0), TraceEvent.Kind.TRANSMITTED));
    List<TraceEvent> arrived = trace.events(side(near.phy(0), TraceEvent.Kind.RECEIVED));
    assertThat(sent)
        .extracting(TraceEvent::text)
        .containsExactly(
            "OPEN SMP at 3 Gbps, initiator host to far",
            "SMP REPORT GENERAL request",
            "CLOSE (NORMAL)");
    assertThat(arrived).hasSameSizeAs(sent);
    for (int index = 0; index < sent.size(); index++) {
      assertThat(arrived.get(index).text()).isEqualTo(sent.get(index).text());
      assertThat(arrived.get(index).time()).isEqualTo(sent.get(index).time().plusNanos(50));
      assertThat(arrived.get(index).end()).isEqualTo(sent.get(index).end().plusNanos(50));
    }
  }

  @Test
  void anExpanderShowsWhatItForwards() {
    powerOn();
    Trace trace = domain.trace(TraceFilter.WIRE.at(near.phy(0)));
    byte[] response = host.smp(far, REPORT_GENERAL).await();

    WireFrame forwarded = frames(trace, TraceEvent.Kind.TRANSMITTED).get(0).frame().orElseThrow();
    assertThat(forwarded.kind()).isEqualTo(WireFrame.Kind.SMP);
    assertThat(forwarded.isIntact()).isTrue();
    assertThat(forwarded.bytes()).startsWith(response).hasSize(response.length + 4);
    assertThat(forwarded.field("NUMBER OF PHYS").orElseThrow().value()).isEqualTo(2);
  }

  @Test
  void aFaultShowsOnlyBehindItsCableAndBecomesAnErrorInTheExpander() {
    powerOn();
    Trace trace = domain.trace(TraceFilter.WIRE);
    // The first frame loses its SOF, and the second a data dword.
    uplink.from(host).flip(BitAddress.inFrame(0).dword(0).bit(3));
    uplink.from(host).flip(BitAddress.inFrame(1).dword(1).bit(3));
    host.smp(far, REPORT_GENERAL);
    domain.runFor(Duration.ofMillis(10));
    host.smp(far, new byte[] {0x40, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
    domain.runFor(Duration.ofMillis(10));

    assertThat(trace.events(side(host.phy(0), TraceEvent.Kind.TRANSMITTED)))
        .noneMatch(TraceEvent::isInvalid)
        .allMatch(event -> event.frame().map(WireFrame::isIntact).orElse(true));
    assertThat(trace.events(side(near.phy(0), TraceEvent.Kind.RECEIVED)))
        .anyMatch(TraceEvent::isInvalid)
        .anyMatch(event -> event.primitive().equals(Optional.of(Primitive.EOF)))
        .anyMatch(event -> event.text().endsWith("[damaged]"));
    assertThat(trace.events(side(far.phy(0), TraceEvent.Kind.RECEIVED)))
        .noneMatch(TraceEvent::isInvalid)
        .anyMatch(event -> event.primitive().equals(Optional.of(Primitive.ERROR)))
        .anyMatch(event -> event.text().endsWith("[damaged]"));
  }

  @Test
  void aFaultInASequenceThatWasAlreadyDetectedSplitsIt() {
    powerOn();
    Trace trace = domain.trace(side(near.phy(0), TraceEvent.Kind.RECEIVED));
    uplink.from(host).flip(BitAddress.inPrimitive(Primitive.BROADCAST_SES, 0).dword(4).bit(3));
    host.broadcast(BroadcastType.SES);
    domain.runFor(Duration.ofMillis(1));

    assertThat(trace.events().get(0).text()).isEqualTo("BROADCAST (SES) x4");
    assertThat(trace.events().get(1).isInvalid()).isTrue();
  }

  @Test
  void aSettledDomainShowsTheSequenceThatItLastDetected() {
    powerOn();
    Trace trace = domain.trace(side(far.phy(0), TraceEvent.Kind.RECEIVED));
    host.broadcast(BroadcastType.SES);
    domain.settle();
    assertThat(trace.events()).extracting(TraceEvent::text).containsExactly("BROADCAST (SES)");

    domain.runFor(Duration.ofMillis(1));
    assertThat(trace.events()).hasSize(1);
  }

  @Test
  void aFrameIsCutWhereItsPhyLosesPower() {
    powerOn();
    Trace trace = domain.trace(TraceFilter.WIRE);
    domain.watch(
        side(host.phy(0), TraceEvent.Kind.RECEIVED)
            .and(event -> event.primitive().equals(Optional.of(Primitive.OPEN_ACCEPT))),
        event -> domain.scheduler().delay(Duration.ofNanos(400)).onSuccess(now -> host.powerOff()));
    host.smp(far, Arrays.copyOf(REPORT_GENERAL, 1_000));
    domain.runFor(Duration.ofMillis(5));

    for (TraceFilter side :
        List.of(
            side(host.phy(0), TraceEvent.Kind.TRANSMITTED),
            side(near.phy(0), TraceEvent.Kind.RECEIVED))) {
      TraceEvent cut = trace.events(side.and(event -> event.frame().isPresent())).get(1);
      assertThat(cut.frame().orElseThrow().isWhole()).isFalse();
      assertThat(cut.text()).endsWith("[cut short]");
      // 400 ns hold 30 dwords at 3 Gbps.
      assertThat(cut.dwords()).isBetween(28, 31);
    }
  }

  @Test
  void multiplexedLinksAreToldApart() {
    Initiator one = domain.addInitiator("one", 1, options -> options.multiplexing(LinkRate.G2));
    Expander other = domain.addExpander("other", 2, options -> options.multiplexing(LinkRate.G2));
    domain.connect(one, other);
    Trace trace = domain.trace(TraceFilter.WIRE.at(one));
    powerOn();

    List<TraceEvent> identifies = frames(trace, TraceEvent.Kind.TRANSMITTED).subList(0, 2);
    assertThat(identifies).extracting(TraceEvent::logicalLink).containsExactly(0, 1);
    assertThat(identifies.get(1).time().minus(identifies.get(0).time()).toNanos())
        .isBetween(6L, 7L);
  }

  @Test
  void watchersSeeAFrameBeforeWhatItCauses() {
    powerOn();
    List<String> seen = new ArrayList<>();
    domain.watch(
        TraceFilter.ALL.layers(Layer.LINK).at(far.phy(0)), event -> seen.add(event.text()));
    host.smp(far, REPORT_GENERAL).await();

    assertThat(seen.get(0)).startsWith("OPEN SMP");
    assertThat(seen.get(1)).startsWith("XL0:Idle -> XL1:Request_Path");
  }

  @Property(tries = 12)
  void watchingChangesNothingAndKeepsWireOrder(@ForAll long seed) {
    List<TraceEvent> seen = new ArrayList<>();
    assertThat(noisyRun(seed, watched -> watched.watch(TraceFilter.ALL, seen::add)))
        .isEqualTo(noisyRun(seed, unwatched -> {}));

    Map<String, Duration> lastEnds = new LinkedHashMap<>();
    for (TraceEvent event : seen) {
      // A frame is known to be cut only when something else comes.
      if (event.dwords() > 0 && event.frame().map(WireFrame::isWhole).orElse(true)) {
        Duration before = lastEnds.put(event.place() + event.kind(), event.end());
        assertThat(event.end())
            .as("%s", event)
            .isGreaterThan(requireNonNullElse(before, Duration.ZERO));
      }
      event.frame().ifPresent(frame -> assertThat(frame.fields()).doesNotContainNull());
    }
    assertThat(seen).anyMatch(TraceEvent::isInvalid);
  }

  private static String noisyRun(long seed, Consumer<Domain> watcher) {
    Domain noisy = Domain.create(seed);
    Initiator host = noisy.addInitiator("host", 2);
    Expander near = noisy.addExpander("near", 3);
    Expander far = noisy.addExpander("far", 2);
    Cable uplink = noisy.connect(host, near, 2);
    noisy.connect(near, far);
    watcher.accept(noisy);
    noisy.powerOn();
    noisy.settle();
    uplink.setBitErrorRate(2e-5);
    for (int request = 0; request < 20; request++) {
      host.smp(request % 2 == 0 ? near : far, Arrays.copyOf(REPORT_GENERAL, 400));
    }
    noisy.runFor(Duration.ofMillis(3));
    return noisy.digest() + noisy.now();
  }

  private void powerOn() {
    domain.powerOn();
    domain.settle();
    domain.runFor(Duration.ofMillis(1));
  }

  private static TraceFilter side(Phy phy, TraceEvent.Kind direction) {
    return TraceFilter.ALL.layers(Layer.LINK).kinds(direction).at(phy);
  }

  private static List<TraceEvent> frames(Trace trace, TraceEvent.Kind direction) {
    return trace.events(event -> event.kind() == direction && event.frame().isPresent());
  }
}
