package org.sassim.link.xl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.xl.XlBench.A;
import static org.sassim.link.xl.XlBench.B;
import static org.sassim.link.xl.XlBench.C;
import static org.sassim.phy.Primitive.ACK;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.CLOSE_CLEAR_AFFILIATION;
import static org.sassim.phy.Primitive.CLOSE_NORMAL;
import static org.sassim.phy.Primitive.CREDIT_BLOCKED;
import static org.sassim.phy.Primitive.DONE_NORMAL;
import static org.sassim.phy.Primitive.ERROR;
import static org.sassim.phy.Primitive.NOTIFY_ENABLE_SPINUP;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.RRDY_NORMAL;
import static org.sassim.phy.Primitive.SATA_CONT;
import static org.sassim.phy.Primitive.SATA_SYNC;
import static org.sassim.phy.Primitive.SATA_X_RDY;

import com.google.common.reflect.Reflection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.wire.Run;

/** What crosses an expander between two phys in XL7:Connected (7.15.10.1). */
class CircuitTest {
  private static final long LATENCY = 100 * Ticks.NANOSECOND;
  private static final byte[] FRAME = new byte[1024];

  private final Simulation simulation = new Simulation(1);
  private final Side source = new Side("source");
  private final Side destination = new Side("destination");

  @BeforeEach
  void identify() {
    new SplittableRandom(1).nextBytes(FRAME);
    simulation.settle();
  }

  @ParameterizedTest
  @CsvSource({
    "SSP, RECEIVED_SSP_FRAME, TRANSMITTED_SSP_FRAME",
    "SMP, RECEIVED_SMP_FRAME, TRANSMITTED_SMP_FRAME"
  })
  void aFrameCrossesWholeAndIsCountedOnBothPhys(
      Protocol protocol, PhyEventSource received, PhyEventSource transmitted) {
    connect(protocol);

    source.sendFrame();

    destination.hears("frame");
    assertThat(List.of(source.count(received), destination.count(transmitted))).containsOnly(1L);
    assertThat(List.of(source.count(transmitted), destination.count(received))).containsOnly(0L);
    assertThat(source.count(PhyEventSource.CONNECTION)).isOne();
    assertThat(destination.count(PhyEventSource.CONNECTION)).isOne();
  }

  @Test
  void primitivesCrossEitherWayAndInsideAFrame() {
    connect(Protocol.SSP);

    source.sendFrameAround(ACK);
    destination.far.send(RRDY_NORMAL);
    destination.far.send(CREDIT_BLOCKED);

    destination.hears(ACK, "frame");
    source.hears(RRDY_NORMAL, CREDIT_BLOCKED);
    assertThat(source.count(PhyEventSource.RECEIVED_SSP_FRAME)).isOne();
    assertThat(destination.count(PhyEventSource.RECEIVED_CREDIT_BLOCKED)).isOne();
    assertThat(source.count(PhyEventSource.TRANSMITTED_CREDIT_BLOCKED)).isOne();
  }

  @Test
  void manyPrimitivesOnALongCableKeepTheirOrderAndNoneFollowsABreakOfTheOtherEnd() {
    source.cable.setLength(100);
    connect(Protocol.SSP);
    List<Primitive> sent = new ArrayList<>();
    for (int round = 0; round < 3; round++) {
      sent.addAll(List.of(ACK, RRDY_NORMAL, Primitive.NAK_CRC_ERROR, RRDY_NORMAL));
      sent.forEach(source.far::send);
      destination.hears(sent.toArray());
    }

    sent.forEach(source.far::send);
    destination.far.send(BREAK);

    destination.hears(BREAK_REPLY);
    source.hears(BREAK);
  }

  /** 7.2.5.3.1. */
  @Test
  void aNotifyIsNotForwardedAndLeavesItsFrameWhole() {
    connect(Protocol.SSP);

    source.sendFrameAround(NOTIFY_ENABLE_SPINUP);

    destination.hears("frame");
  }

  @Test
  void anInvalidDwordGoesOnAsError() {
    connect(Protocol.SSP);
    Run invalid = new Run();
    invalid.setInvalid(1);
    invalid.placeAtOrAfter(simulation.now(), Ticks.perDword(LinkRate.G3));

    source.farPhy.transmit(0, invalid);
    destination.hears();

    assertThat(destination.farPhy.events().value(PhyEventSource.RECEIVED_ERROR)).isOne();
  }

  @Test
  void anErrorInsideAFrameStaysInsideIt() {
    connect(Protocol.SSP);

    source.sendFrameAround(ERROR);

    destination.hears("bad frame");
    assertThat(source.count(PhyEventSource.RECEIVED_ERROR)).isOne();
  }

  @Test
  void nothingFollowsAPhysCloseButTheOtherWayStaysOpenUntilItsOwn() {
    connect(Protocol.SSP);

    source.far.send(CLOSE_NORMAL);
    source.far.send(ACK);
    destination.hears(CLOSE_NORMAL);
    destination.far.send(DONE_NORMAL);
    destination.far.send(CLOSE_NORMAL);

    source.hears(DONE_NORMAL, CLOSE_NORMAL);
    assertThat(List.of(source.xl.state(), destination.xl.state())).containsOnly(XlState.IDLE);
    assertThat(List.of(source.status, destination.status)).containsOnly(PhyStatus.AVAILABLE);
  }

  @Test
  void aBreakIsAnsweredByThePhyThatReceivesItAndRepeatedByTheOther() {
    connect(Protocol.SSP);

    source.far.send(BREAK);

    source.hears(BREAK_REPLY);
    destination.hears(BREAK);
    assertThat(source.count(PhyEventSource.RECEIVED_BREAK)).isOne();
    assertThat(destination.count(PhyEventSource.TRANSMITTED_BREAK)).isOne();
  }

  @Test
  void anStpConnectionCarriesSataPrimitivesButNotThoseOfFlowControl() {
    connect(Protocol.STP);

    source.far.send(SATA_X_RDY);
    destination.hears(SATA_X_RDY, SATA_CONT);
    destination.far.send(Primitive.SATA_HOLD);
    source.hears();
    destination.far.send(SATA_SYNC);
    source.hears(SATA_SYNC, SATA_CONT);

    source.far.send(CLOSE_CLEAR_AFFILIATION);
    destination.hears(CLOSE_CLEAR_AFFILIATION);
    destination.far.send(CLOSE_NORMAL);
    source.hears(CLOSE_NORMAL);
    connect(Protocol.SSP);
    source.sendFrame();
    destination.hears("frame");
  }

  private void connect(Protocol protocol) {
    source.far.send(OpenFrame.of(true, protocol, LinkRate.G3, B, A), () -> {});
    source.hears();
    source.xl.arbWon();
    destination.hears("OPEN");
    assertThat(List.of(source.status, destination.status)).containsOnly(PhyStatus.PARTIAL_PATHWAY);
    destination.far.send(OPEN_ACCEPT);
    source.hears(Primitive.AIP_WAITING_ON_DEVICE, OPEN_ACCEPT);
    assertThat(List.of(source.status, destination.status)).containsOnly(PhyStatus.CONNECTION);
  }

  /** An expander phy, and the phy at the far end of its link. */
  private final class Side implements LinkControl {
    final PhysicalPhy phy;
    final PhysicalPhy farPhy;
    final List<String> heard = new ArrayList<>();
    final PhysicalLink cable;
    Xl xl;
    DwordTransmitter far;
    PhyStatus status;

    Side(String name) {
      Site site = simulation.site(name);
      phy = new PhysicalPhy(site, PhySettings.expander());
      farPhy = new PhysicalPhy(site.part("far"), PhySettings.target());
      cable = new PhysicalLink(phy, farPhy);
      new PhyLink(site, phy, LATENCY, owner(this::newXl)).powerOn();
      new PhyLink(site.part("far"), farPhy, 0, owner(this::farEnd)).powerOn();
    }

    void sendFrame() {
      far.send(far.prepare(FRAME, FRAME.length), () -> {});
    }

    void sendFrameAround(Primitive primitive) {
      sendFrame();
      simulation.runFor(Ticks.MICROSECOND / 2);
      far.send(primitive);
    }

    /** Expects exactly this at the far end since the last call, and in the next 3 us. */
    void hears(Object... expected) {
      simulation.runFor(3 * Ticks.MICROSECOND);
      assertThat(heard).isEqualTo(Stream.of(expected).map(Object::toString).toList());
      heard.clear();
    }

    long count(PhyEventSource event) {
      return phy.events().value(event);
    }

    @Override
    public void enable() {}

    @Override
    public void disable() {}

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (primitive != Primitive.SOAF && primitive.family() != Primitive.Family.ALIGN) {
        heard.add(primitive.toString());
      }
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      heard.add("OPEN");
    }

    @Override
    public void frameReceived(byte[] frame, int dwords, boolean intact) {
      heard.add(
          intact && Arrays.equals(Arrays.copyOf(frame, 4 * dwords - 4), FRAME)
              ? "frame"
              : "bad frame");
    }

    private LinkControl farEnd(LogicalPhy logicalPhy) {
      far = logicalPhy.transmitter();
      return this;
    }

    /** The ECR hands every message to the other side. */
    private LinkControl newXl(LogicalPhy logicalPhy) {
      xl =
          new Xl(
              logicalPhy,
              Reflection.newProxy(
                  EcmRequests.class,
                  (proxy, method, arguments) -> {
                    status =
                        method.getName().equals("phyStatus") ? (PhyStatus) arguments[0] : status;
                    return null;
                  }),
              Reflection.newProxy(
                  EcrMessages.class,
                  (proxy, method, arguments) ->
                      method.invoke((this == source ? destination : source).xl, arguments)),
              Reflection.newProxy(BppRequests.class, (proxy, method, arguments) -> null));
      return xl;
    }
  }

  private static PhyLink.Owner owner(Function<LogicalPhy, LinkControl> control) {
    return Reflection.newProxy(
        PhyLink.Owner.class,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "identity" -> IdentifyFrame.of(DeviceType.EXPANDER, Set.of(), Set.of(), C, C, 0);
              case "transmitsIdentify" -> true;
              case "newLinkControl" -> control.apply((LogicalPhy) arguments[0]);
              default -> null;
            });
  }
}
