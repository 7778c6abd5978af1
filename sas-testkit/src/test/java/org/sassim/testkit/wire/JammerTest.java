package org.sassim.testkit.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.transport.scsi.ScsiRequest;

class JammerTest {
  private static final int DATA = 0x01;
  private static final int COMMAND = 0x06;

  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final Cable cable = domain.connect(host, disk);
  private final Jammer toHost = Jammer.on(cable.from(disk));
  private final Jammer toDisk = Jammer.on(cable.from(host));
  private final byte[] data = new byte[4096];

  @BeforeEach
  void writeData() {
    new SplittableRandom(1).nextBytes(data);
    domain.powerOn();
    domain.settle();
    host.write(disk, 0, data).await();
    domain.settle();
  }

  @Test
  void aJammerWithoutRulesChangesNothing() {
    Domain plain = Domain.create();
    Initiator plainHost = plain.addInitiator("host", 1);
    SasDisk plainDisk = plain.addSasDisk("disk");
    plain.connect(plainHost, plainDisk);
    plain.powerOn();
    plain.settle();
    plainHost.write(plainDisk, 0, data).await();
    plain.settle();

    assertThat(domain.digest()).isEqualTo(plain.digest());
  }

  @Test
  void dropsTheNthPrimitiveAndSaysSoInTheTrace() {
    Trace notes = domain.trace(event -> event.text().startsWith(Jammer.TRACE_PREFIX));
    Trace acks = arrivals(disk, "ACK");
    JamRule rule = toDisk.onPrimitive(Primitive.ACK).nth(3).drop();
    host.read(disk, 0, 8);
    domain.runFor(Duration.ofNanos(500_000));

    assertThat(rule.hits()).isOne();
    assertThat(acks.events()).hasSize(3);
    assertThat(notes.events())
        .singleElement()
        .extracting(TraceEvent::device, TraceEvent::text)
        .containsExactly("host", "jammer drops ACK");
    assertThat(toDisk.log())
        .singleElement()
        .asString()
        .endsWith("host phy 0 to disk phy 0: drops ACK");
    domain.settle();
    assertThat(disk.phy(0).count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR)).isOne();
  }

  @Test
  void aDroppedFrameNeverArrives() {
    long before = disk.phy(0).count(PhyEventSource.RECEIVED_SSP_FRAME);
    toDisk.onFrame(COMMAND).drop();
    Pending<byte[]> read = host.read(disk, 0, 8);
    domain.runFor(Duration.ofNanos(900_000));

    assertThat(disk.phy(0).count(PhyEventSource.RECEIVED_SSP_FRAME)).isEqualTo(before);
    assertThat(read.await()).isEqualTo(data);
  }

  @Test
  void aCorruptedFrameIsValidDwordsWithABadCrc() {
    toHost.onFrame(DATA).nth(2).corrupt();

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    assertThat(host.phy(0).count(PhyEventSource.RECEIVED_SSP_FRAME_ERROR)).isOne();
    assertThat(host.phy(0).count(PhyEventSource.INVALID_DWORD)).isZero();
  }

  @Test
  void aCorruptedPrimitiveIsAnInvalidDword() {
    toHost.onPrimitive(Primitive.OPEN_ACCEPT).corrupt();

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    assertThat(host.phy(0).count(PhyEventSource.INVALID_DWORD)).isOne();
    assertThat(host.phy(0).count(PhyEventSource.TRANSMITTED_BREAK)).isOne();
  }

  @Test
  void aRewrittenFrameHasAGoodCrcAndSoDeceivesTheHost() {
    toHost.onFrame(DATA).rewrite(24, 0xCA, 0xFE);
    byte[] expected = data.clone();
    expected[0] = (byte) 0xCA;
    expected[1] = (byte) 0xFE;

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(expected);
    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
  }

  @Test
  void aRewrittenOpenIsRejected() {
    Trace rejects = arrivals(host, "OPEN_REJECT");
    toDisk.onOpen().rewrite(open -> open[11] ^= 0x40);
    host.scsi(disk, ScsiRequest.testUnitReady());
    domain.settle();

    assertThat(rejects.events())
        .extracting(TraceEvent::text)
        .containsExactly("OPEN_REJECT (WRONG DESTINATION)");
  }

  @Test
  void aDelayHoldsBackWhatFollowsAndLosesNothing() {
    Duration usual = timeOfARead();
    toHost.onFrame(DATA).nth(2).delay(Duration.ofNanos(300_000));

    assertThat(timeOfARead().minus(usual).toNanos()).isCloseTo(300_000, Offset.offset(2_000L));
    assertThat(timeOfARead().toNanos()).isCloseTo(usual.toNanos(), Offset.offset(100L));
  }

  @Test
  void replacesAndInserts() {
    Trace heard = arrivals(host, "");
    toHost.onPrimitive(Primitive.ACK).insertBefore(Primitive.AIP_NORMAL);
    toHost.onPrimitive(Primitive.ACK).insertAfter(Primitive.CREDIT_BLOCKED);
    toHost.onPrimitive(Primitive.Family.DONE).replaceWith(Primitive.DONE_RESERVED_0);

    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    domain.settle();

    assertThat(heard.events().stream().flatMap(event -> event.primitive().stream()))
        .containsSequence(Primitive.AIP_NORMAL, Primitive.ACK, Primitive.CREDIT_BLOCKED)
        .containsOnlyOnce(Primitive.DONE_RESERVED_0);
    assertThat(host.phy(0).count(PhyEventSource.RECEIVED_CREDIT_BLOCKED)).isOne();
  }

  @Test
  void insertsAtATime() {
    Duration time = domain.now().plusMillis(5);
    Trace heard = arrivals(disk, "BREAK");
    toDisk.insertAt(time, Primitive.BREAK);
    domain.settle();

    assertThat(heard.events())
        .singleElement()
        .extracting(TraceEvent::time)
        .matches(at -> at.minus(time).toNanos() / 100 == 0);
  }

  @Test
  void aRuleMayWaitForATimeAndActSeveralTimes() {
    JamRule rule =
        toHost.onFrame(DATA).after(domain.now().plusMillis(1)).times(3).delay(Duration.ofNanos(1));
    host.read(disk, 0, 8).await();
    assertThat(rule.hits()).isZero();

    domain.runFor(Duration.ofMillis(1));
    host.read(disk, 0, 8).await();
    assertThat(rule.hits()).isEqualTo(3);
  }

  @Test
  void aRandomRuleHitsItsShareUntilTheJammerIsClosed() {
    JamRule rule = toHost.onFrame(DATA).atRandom(0.25).delay(Duration.ofNanos(1));
    host.read(disk, 0, 2_000).await();
    long hits = rule.hits();
    toHost.close();
    host.read(disk, 0, 2_000).await();

    assertThat(rule.hits()).isEqualTo(hits).isBetween(200L, 300L);
    assertThatIllegalStateException()
        .isThrownBy(() -> toHost.onFrame().drop())
        .withMessageContaining("closed");
  }

  @Test
  void aLinkThatNeverIdentifiesSettlesAndComesUpOnceTheRuleIsRemoved() {
    JamRule rule = Jammer.on(cable).onIdentify().always().drop();
    host.phy(0).linkReset();
    domain.settle();
    assertThat(host.sees(disk)).isFalse();

    rule.remove();
    domain.settle();
    assertThat(host.sees(disk)).isTrue();
  }

  @Test
  void whatARuleThrowsSurfacesWithTheSeed() {
    toDisk.onFrame().where(frame -> frame[5_000] == 0).drop();

    assertThatExceptionOfType(ModelException.class)
        .isThrownBy(() -> host.read(disk, 0, 1).await())
        .withMessageContaining("seed 1");
  }

  @Test
  void rulesThatCouldNeverActAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> toHost.onPrimitive(Primitive.EOF))
        .withMessageContaining("jam the frame");
    assertThatIllegalStateException()
        .isThrownBy(() -> toHost.onPrimitive(Primitive.ACK).rewrite(0, 1))
        .withMessageContaining("ACK is a primitive");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> toHost.onFrame().nth(0))
        .withMessageContaining("from 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> toHost.insertAt(Duration.ZERO, Primitive.ACK))
        .withMessageContaining("already");
  }

  @Property(tries = 60)
  void delaysAndHarmlessInsertionsNeverDamageTraffic(
      @ForAll long seed, @ForAll boolean multiplexed, @ForAll boolean noisy) {
    Domain busy = Domain.create(seed);
    LinkRate logicalRate = multiplexed ? LinkRate.G2 : LinkRate.G3;
    Initiator initiator =
        busy.addInitiator("host", 1, options -> options.multiplexing(logicalRate));
    Expander jbod = busy.addExpander("jbod", 4, options -> options.multiplexing(logicalRate));
    SasDisk target = busy.addSasDisk("disk");
    for (Cable each : List.of(busy.connect(initiator, jbod), busy.connect(jbod, target))) {
      each.setBitErrorRate(noisy ? 1e-15 : 0);
      Jammer jammer = Jammer.on(each);
      jammer.onFrame().atRandom(0.3).delay(Duration.ofNanos(500));
      jammer.onFrame().atRandom(0.3).rewrite(frame -> {});
      jammer.onFrame().atRandom(0.3).insertAfter(Primitive.AIP_NORMAL);
      jammer.onPrimitive(Primitive.ACK).atRandom(0.3).delay(Duration.ofNanos(90));
      jammer.onPrimitive(Primitive.Family.RRDY).atRandom(0.3).insertBefore(Primitive.AIP_NORMAL);
      jammer
          .onPrimitive(Primitive.Family.RRDY)
          .atRandom(0.3)
          .replaceWith(Primitive.RRDY_RESERVED_0);
    }
    busy.powerOn();
    busy.settle();
    byte[] blocks = new byte[16 * 512];
    new SplittableRandom(seed).nextBytes(blocks);

    List<Pending<byte[]>> reads =
        IntStream.range(0, 6)
            .mapToObj(
                index ->
                    initiator
                        .write(target, index * 16L, blocks)
                        .then(written -> initiator.read(target, index * 16L, 16)))
            .toList();

    assertThat(reads).allSatisfy(read -> assertThat(read.await()).isEqualTo(blocks));
    assertThat(List.of(initiator.phy(0), target.phy(0)))
        .allMatch(
            phy ->
                phy.count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR)
                        + phy.count(PhyEventSource.TRANSMITTED_BREAK)
                    == 0);
  }

  @Property(tries = 40)
  void theCheckerBlamesNoDeviceForWhatAJammerDid(@ForAll long seed) {
    Domain jammed = Domain.create(seed);
    ProtocolChecker checker = ProtocolChecker.watch(jammed);
    Initiator initiator = jammed.addInitiator("host", 1);
    Expander jbod = jammed.addExpander("jbod", 4);
    SasDisk target = jammed.addSasDisk("disk");
    List<Jammer> jammers =
        Stream.of(jammed.connect(initiator, jbod), jammed.connect(jbod, target))
            .map(Jammer::on)
            .toList();
    jammed.powerOn();
    jammed.settle();
    initiator.write(target, 0, data).await();
    for (Jammer jammer : jammers) {
      jammer.onFrame().atRandom(0.01).corrupt();
      jammer.onFrame().atRandom(0.01).drop();
      jammer.onOpen().atRandom(0.03).drop();
      for (Primitive.Family family :
          List.of(
              Primitive.Family.ACK,
              Primitive.Family.RRDY,
              Primitive.Family.DONE,
              Primitive.Family.CLOSE,
              Primitive.Family.OPEN_ACCEPT)) {
        jammer.onPrimitive(family).atRandom(0.01).drop();
      }
    }

    for (int count = 0; count < 10; count++) {
      initiator.read(target, 0, 8).onSuccess(read -> assertThat(read).isEqualTo(data));
      jammed.settle();
    }

    Assume.that(jammers.stream().anyMatch(jammer -> !jammer.log().isEmpty()));
    checker.verify();
  }

  private Duration timeOfARead() {
    domain.settle();
    Duration began = domain.now();
    assertThat(host.read(disk, 0, 8).await()).isEqualTo(data);
    return domain.now().minus(began);
  }

  private Trace arrivals(Device device, String text) {
    return domain.trace(
        TraceFilter.WIRE
            .at(device)
            .and(
                event ->
                    event.kind() == TraceEvent.Kind.RECEIVED && event.text().startsWith(text)));
  }
}
