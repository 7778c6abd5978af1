package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sassim.link.Protocol;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.wire.Run;

class ForwardingTest {
  private final Fabric fabric = new Fabric();
  private final Fabric.Node node = fabric.addExpander();
  private final ScriptedPhy source = node.attach(1);
  private final ScriptedPhy destination = node.attach(2);

  @Test
  void aFrameIsCutThroughInOneEventAtTheExpander() {
    fabric.powerOn();
    fabric.connect(source, destination);
    long start = fabric.simulation.now();
    long events = fabric.simulation.events();
    source.send(new byte[1_024]);
    fabric.run();

    // 259 dwords and two ALIGNs take 1,740 ns. Storing the frame would take that twice.
    assertThat((destination.lastHeardAt - start) / Ticks.NANOSECOND).isBetween(1_840L, 1_870L);
    // The source's transmitter takes one event, and the destination's receiver two.
    assertThat(fabric.simulation.events() - events).isEqualTo(4);
    assertThat(node.expander.phy(0).layer().events().value(PhyEventSource.RECEIVED_SSP_FRAME))
        .isEqualTo(1);
    assertThat(node.expander.phy(1).layer().events().value(PhyEventSource.TRANSMITTED_SSP_FRAME))
        .isEqualTo(1);
  }

  @Property(tries = 60)
  void aFrameSurvivesPrimitivesInsideItAtAnyRates(
      @ForAll LinkRate sourceRate,
      @ForAll LinkRate destinationRate,
      @ForAll @Size(max = 5) List<@IntRange(max = 2_000) Integer> pauses,
      @ForAll boolean deletable) {
    Fabric mixed = new Fabric();
    Fabric.Node between = mixed.addExpander();
    ScriptedPhy from = between.attach(1, sourceRate);
    ScriptedPhy to = between.attach(2, destinationRate);
    LinkRate rate = sourceRate.isFasterThan(destinationRate) ? destinationRate : sourceRate;
    mixed.powerOn();
    mixed.connect(from, OpenFrame.of(true, Protocol.SSP, rate, to.address, from.address), to);
    byte[] frame = new byte[1_024];
    new Random(1).nextBytes(frame);

    from.transmitter().startRateMatching(rate);
    from.send(frame);
    for (int pause : pauses) {
      mixed.simulation.runFor(pause);
      from.send(deletable ? Primitive.NOTIFY_ENABLE_SPINUP : Primitive.ACK);
    }
    mixed.simulation.settle();

    List<Object> expected =
        new ArrayList<>(Collections.nCopies(deletable ? 0 : pauses.size(), Primitive.ACK));
    expected.add(HexFormat.of().formatHex(frame));
    assertThat(to.heard()).isEqualTo(expected);
  }

  @Test
  void anInvalidDwordIsForwardedAsError() {
    fabric.powerOn();
    fabric.connect(source, destination);
    Run invalid = new Run();
    invalid.setInvalid(1);
    invalid.setTiming(fabric.simulation.now(), Ticks.perDword(LinkRate.G3), 0);
    source.link.phy().transmit(0, invalid);
    fabric.run();

    assertThat(destination.link.phy().events().value(PhyEventSource.RECEIVED_ERROR)).isEqualTo(1);
  }

  @Test
  void aFrameWhoseSourceGoesDownEndsInBreak() {
    fabric.powerOn();
    fabric.connect(source, destination);
    source.send(new byte[1_024]);
    fabric.runMicroseconds(1);
    source.link.powerOff();
    fabric.run();

    assertThat(destination.heard()).containsExactly(Primitive.BREAK);
  }

  @ParameterizedTest
  @EnumSource
  void aCloseDoesNotOvertakeAFrameThatTheHandshakeDelayed(LinkRate rate) {
    ScriptedPhy slow = node.attach(3, rate);
    fabric.powerOn();
    slow.send(slow.openTo(destination));
    fabric.simulation.runUntil(() -> !destination.heard().isEmpty(), "the OPEN");
    destination.send(Primitive.OPEN_ACCEPT);
    DwordTransmitter transmitter = destination.transmitter();
    transmitter.startRateMatching(rate);
    transmitter.send(
        transmitter.prepare(new byte[16], 16), () -> destination.send(Primitive.CLOSE_NORMAL));
    fabric.run();

    assertThat(slow.heardBesideAips())
        .containsExactly(Primitive.OPEN_ACCEPT, "00".repeat(16), Primitive.CLOSE_NORMAL);
  }
}
