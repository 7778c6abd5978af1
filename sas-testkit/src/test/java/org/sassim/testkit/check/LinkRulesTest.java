package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.Protocol.SMP;
import static org.sassim.link.Protocol.SSP;
import static org.sassim.link.Protocol.STP;
import static org.sassim.phy.Primitive.AIP_NORMAL;
import static org.sassim.phy.Primitive.AIP_WAITING_ON_CONNECTION;
import static org.sassim.phy.Primitive.AIP_WAITING_ON_DEVICE;
import static org.sassim.phy.Primitive.BREAK;
import static org.sassim.phy.Primitive.BREAK_REPLY;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.BROADCAST_SES;
import static org.sassim.phy.Primitive.NOTIFY_ENABLE_SPINUP;
import static org.sassim.phy.Primitive.NOTIFY_POWER_LOSS_EXPECTED;
import static org.sassim.phy.Primitive.OPEN_ACCEPT;
import static org.sassim.phy.Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED;
import static org.sassim.phy.Primitive.OPEN_REJECT_NO_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_PATHWAY_BLOCKED;
import static org.sassim.phy.Primitive.OPEN_REJECT_RETRY;
import static org.sassim.phy.Primitive.OPEN_REJECT_STP_RESOURCES_BUSY;
import static org.sassim.phy.Primitive.OPEN_REJECT_WRONG_DESTINATION;
import static org.sassim.phy.Primitive.OPEN_REJECT_ZONE_VIOLATION;
import static org.sassim.phy.Primitive.RRDY_NORMAL;
import static org.sassim.testkit.check.Rig.with;
import static org.sassim.testkit.check.SspBytes.command;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.testkit.check.Rig.Pair;
import org.sassim.testkit.wire.Exerciser;
import org.sassim.transport.scsi.ScsiRequest;

/** The fields and retries of OPEN, the spacing of dwords, and BREAK_REPLY. */
class LinkRulesTest {
  @Test
  void aRequestGoesOnWaitingWhileItsPhyIsInAnotherPort() {
    Domain domain = Domain.create();
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    Initiator host = domain.addInitiator("host", 1);
    Expander home = domain.addExpander("home", 3);
    Expander away = domain.addExpander("away", 2);
    SasDisk disk = domain.addSasDisk("disk");
    Cable cable = domain.connect(host, home);
    domain.connect(home, away);
    domain.connect(home, disk);
    domain.powerOn();
    domain.settle();
    Trace opens =
        domain.trace(
            event -> event.toString().matches(".*host phy 0 +-> OPEN SSP.*wait time 3\\d{4}"));

    cable.unplug();
    domain.runFor(Duration.ofNanos(20_000));
    host.scsi(disk, ScsiRequest.inquiry());
    domain.runFor(Duration.ofMillis(2));
    cable.remove();
    cable = domain.connect(host, away);
    domain.runFor(Duration.ofMillis(150));
    host.scsi(disk, ScsiRequest.inquiry()).await();
    cable.remove();
    domain.connect(host, home);
    domain.settle();

    assertThat(opens.events()).isNotEmpty();
    checker.verify();
  }

  @Test
  void aTargetMayAskAnewForEachCommandThatReachesIt() {
    Domain domain = Domain.create();
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    Initiator host = domain.addInitiator("host", 1);
    SasDisk disk =
        domain.addSasDisk("disk", options -> options.mediaLatency(Duration.ofNanos(50_000)));
    Expander jbod =
        domain.addExpander(
            "jbod",
            2,
            options ->
                options.firmware(
                    (chip, builtIn) -> {
                      chip.reject(OPEN_REJECT_ZONE_VIOLATION, "one way").fromPhys(1);
                      return builtIn;
                    }));
    domain.connect(host, jbod);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();

    for (int i = 0; i < 40; i++) {
      host.scsi(disk, ScsiRequest.read(0, 1, 512));
      domain.runFor(Duration.ofNanos(100_000));
    }

    assertThat(disk.phy(0).count(PhyEventSource.RECEIVED_ABANDON_CLASS_OPEN_REJECT))
        .isGreaterThan(9);
    checker.verify();
  }

  static Stream<Pair> pairs() {
    return Stream.of(
        new Pair(
            Rule.OPEN_FIELDS,
            "identified itself as",
            (rig, wrong) ->
                rig.link().sendAddressFrame(with(rig.open(SSP), wrong ? 19 : 11, 0x77))),
        new Pair(
            Rule.OPEN_FIELDS,
            "reserved PROTOCOL",
            (rig, wrong) ->
                rig.link().sendAddressFrame(with(rig.open(SSP), 0, wrong ? 0xB1 : 0xA1))),
        new Pair(
            Rule.OPEN_FIELDS,
            "reserved FEATURES",
            (rig, wrong) ->
                rig.link().sendAddressFrame(with(rig.open(SSP), 1, wrong ? 0x1A : 0x0A))),
        new Pair(
            Rule.OPEN_FIELDS,
            "reserved CONNECTION RATE",
            (rig, wrong) ->
                rig.link().sendAddressFrame(with(rig.open(SSP), 1, wrong ? 0x07 : 0x08))),
        new Pair(
            Rule.OPEN_FIELDS,
            "SOURCE ZONE GROUP",
            (rig, wrong) -> rig.link().sendAddressFrame(with(rig.open(SSP), 20, wrong ? 8 : 0))),
        new Pair(
            Rule.OPEN_FIELDS,
            "MORE COMPATIBLE FEATURES",
            (rig, wrong) -> rig.link().sendAddressFrame(with(rig.open(SSP), 27, wrong ? 1 : 0))),
        new Pair(
            Rule.OPEN_FIELDS,
            "as an SMP target",
            (rig, wrong) ->
                rig.link().sendAddressFrame(with(rig.open(SMP), 0, wrong ? 0x01 : 0x11))),
        new Pair(
            Rule.OPEN_FIELDS,
            "INITIATOR CONNECTION TAG",
            (rig, wrong) -> rig.link().sendAddressFrame(with(rig.open(wrong ? SMP : SSP), 3, 1))),
        new Pair(
            Rule.OPEN_FIELDS,
            "WAIT TIME of 8000h",
            (rig, wrong) ->
                rig.link().sendAddressFrame(waited(rig.open(SSP), wrong ? 0x8000 : 0x7FFF))),
        new Pair(
            Rule.OPEN_FIELDS,
            "WAIT TIME of 8002h",
            (rig, wrong) -> {
              rig.link();
              rig.asks(rig.open(SSP), OPEN_REJECT_PATHWAY_BLOCKED);
              rig.waitMicros(wrong ? 34_700 : 34_768);
              rig.culprit.sendAddressFrame(waited(rig.open(SSP), 0x8002));
            }),
        new Pair(
            Rule.OPEN_FIELDS,
            "PATHWAY BLOCKED COUNT of 1",
            (rig, wrong) -> {
              rig.link();
              rig.asks(rig.open(SSP), wrong ? OPEN_REJECT_RETRY : OPEN_REJECT_PATHWAY_BLOCKED);
              rig.culprit.sendAddressFrame(with(rig.open(SSP), 21, 1));
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "WAIT TIME of that request",
            (rig, wrong) -> {
              rig.link();
              rig.asks(rig.open(SSP), OPEN_REJECT_WRONG_DESTINATION);
              rig.culprit.sendAddressFrame(waited(rig.open(SSP), wrong ? 3 : 0));
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "CONNECTION RATE NOT SUPPORTED",
            (rig, wrong) -> {
              rig.link();
              rig.asks(rig.open(SSP), OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
              rig.culprit.sendAddressFrame(waited(with(rig.open(SSP), 1, wrong ? 0xA : 0x9), 3));
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "that I_T nexus loss",
            (rig, wrong) -> {
              rig.asTarget().gets(command(1)).closes();
              byte[] asTarget = with(rig.open(SSP), 0, 0x11);
              rig.asks(asTarget, wrong ? OPEN_REJECT_ZONE_VIOLATION : OPEN_REJECT_NO_DESTINATION);
              rig.culprit.sendAddressFrame(asTarget);
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "that I_T nexus loss",
            (rig, wrong) -> {
              rig.link();
              byte[] asTarget = with(rig.open(SSP), 0, 0x11);
              rig.asks(asTarget, OPEN_REJECT_ZONE_VIOLATION);
              rig.peer.sendOpen(SSP, rig.culprit.device());
              rig.pause().send(OPEN_ACCEPT);
              rig.pause();
              rig.withCredit();
              if (!wrong) {
                rig.gets(command(1));
              }
              rig.closes().culprit.sendAddressFrame(asTarget);
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "8 times in a row",
            (rig, wrong) -> {
              rig.link();
              askInVain(rig, wrong ? 9 : 8, SSP, OPEN_REJECT_WRONG_DESTINATION);
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "8 times in a row",
            (rig, wrong) -> {
              rig.link();
              askInVain(rig, 9, wrong ? SSP : STP, OPEN_REJECT_STP_RESOURCES_BUSY);
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "8 times in a row",
            (rig, wrong) -> {
              rig.link();
              askInVain(rig, 8, SSP, OPEN_REJECT_ZONE_VIOLATION);
              rig.hears(wrong ? BROADCAST_SES : BROADCAST_CHANGE);
              askInVain(rig, 1, SSP, OPEN_REJECT_ZONE_VIOLATION);
            }),
        new Pair(
            Rule.ABANDONED_REQUEST,
            "8 times in a row",
            (rig, wrong) -> {
              rig.link();
              askInVain(rig, 8, SSP, OPEN_REJECT_ZONE_VIOLATION);
              rig.waitMicros(wrong ? 9_990 : 10_000);
              askInVain(rig, 1, SSP, OPEN_REJECT_ZONE_VIOLATION);
            }),
        new Pair(
            Rule.AIP_SPACING,
            "no other dword",
            (rig, wrong) ->
                arbitrates(rig)
                    .send(AIP_NORMAL)
                    .idle(dwords(wrong ? 0 : 1))
                    .send(AIP_WAITING_ON_DEVICE)),
        new Pair(
            Rule.AIP_SPACING,
            "no other dword",
            (rig, wrong) -> arbitrates(rig).send(AIP_NORMAL, wrong ? 6 : 3)),
        new Pair(
            Rule.AIP_SPACING,
            "no further AIP",
            (rig, wrong) -> {
              arbitrates(rig).send(wrong ? AIP_WAITING_ON_CONNECTION : AIP_WAITING_ON_DEVICE);
              rig.waitMicros(300);
            }),
        new Pair(
            Rule.NOTIFY_SPACING,
            "more than three times",
            (rig, wrong) -> rig.link().send(NOTIFY_ENABLE_SPINUP, wrong ? 4 : 3)),
        new Pair(
            Rule.NOTIFY_SPACING,
            "more than three times",
            (rig, wrong) ->
                rig.link()
                    .send(NOTIFY_ENABLE_SPINUP, 3)
                    .idle(dwords(wrong ? 2 : 3))
                    .send(NOTIFY_ENABLE_SPINUP)),
        new Pair(
            Rule.NOTIFY_SPACING,
            "more than three times",
            (rig, wrong) ->
                rig.link()
                    .send(NOTIFY_ENABLE_SPINUP, 2)
                    .send(wrong ? NOTIFY_ENABLE_SPINUP : NOTIFY_POWER_LOSS_EXPECTED, 2)),
        new Pair(
            Rule.RATE_MATCHING,
            "faster than the connection rate",
            (rig, wrong) -> {
              rig.link();
              rig.opens(with(rig.open(SSP), 1, wrong ? 0x9 : 0xA));
              rig.hears(RRDY_NORMAL);
              rig.sends(command(1));
            }),
        new Pair(
            Rule.RATE_MATCHING,
            "faster than the connection rate",
            (rig, wrong) -> {
              rig.link();
              rig.opens(with(rig.open(SSP), 1, 0x8))
                  .send(RRDY_NORMAL)
                  .idle(dwords(wrong ? 2 : 3))
                  .send(RRDY_NORMAL);
            }),
        new Pair(
            Rule.RATE_MATCHING,
            "connection that is faster than its link",
            (rig, wrong) -> {
              rig.peer.phy().programRates(LinkRate.G1, LinkRate.G2);
              rig.link().sendAddressFrame(with(rig.open(SSP), 1, wrong ? 0xA : 0x9));
            }),
        new Pair(
            Rule.RATE_MATCHING,
            "request that is faster than its link",
            (rig, wrong) -> {
              rig.peer.phy().programRates(LinkRate.G1, LinkRate.G2);
              rig.link();
              rig.peer.sendAddressFrame(
                  with(rig.peer.openFrame(SSP, rig.culprit.device()), 1, 0xA));
              rig.pause().send(wrong ? OPEN_ACCEPT : OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED);
            }),
        new Pair(
            Rule.BREAK_REPLY,
            "without a BREAK",
            (rig, wrong) -> {
              rig.link();
              rig.hears(wrong ? BROADCAST_SES : BREAK).send(BREAK_REPLY);
            }),
        new Pair(
            Rule.BREAK_REPLY,
            "answered a BREAK with BREAK",
            (rig, wrong) -> {
              rig.opens(SSP);
              rig.hears(BREAK).send(wrong ? BREAK : BREAK_REPLY);
            }),
        new Pair(
            Rule.BREAK_RESPONSE_TIME,
            "within 1 ms",
            (rig, wrong) -> {
              rig.opens(SSP).send(BREAK);
              rig.pause();
              rig.hears(BREAK);
              if (!wrong) {
                rig.culprit.send(BREAK_REPLY);
              }
              rig.waitMicros(1_001);
            }),
        new Pair(
            Rule.BREAK_REPLY,
            "not capable",
            (rig, wrong) -> {
              rig.linkWithIdentify(rig.peer, 21, 0);
              rig.opens(rig.open(SSP));
              rig.hears(BREAK).send(wrong ? BREAK_REPLY : BREAK);
            }),
        new Pair(
            Rule.BREAK_RESPONSE_TIME,
            "within 1 ms",
            (rig, wrong) -> {
              rig.linkWithIdentify(rig.peer, 21, wrong ? 1 : 0);
              rig.hears(BREAK);
              rig.waitMicros(1_001);
            }));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void theOffenceIsFoundAndTheNearestLegalDeedIsNot(Pair pair) {
    pair.verify();
  }

  private static byte[] waited(byte[] open, int waitTime) {
    return ByteBuffer.wrap(open).putShort(22, (short) waitTime).array();
  }

  private static void askInVain(Rig rig, int times, Protocol protocol, Primitive reject) {
    IntStream.range(0, times).forEach(time -> rig.asks(rig.open(protocol), reject));
  }

  /** The culprit says that it is an expander, and has just received an OPEN. */
  private static Exerciser arbitrates(Rig rig) {
    rig.linkWithIdentify(rig.culprit, 0, 0x20);
    rig.peer.sendOpen(SSP, rig.culprit.device());
    rig.culprit.expectOpen();
    return rig.culprit;
  }

  /** Just under so many dwords at 6 Gbps. */
  private static Duration dwords(int count) {
    return Duration.ofNanos(6L * count);
  }
}
