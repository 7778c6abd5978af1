package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Target;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.smp.Smp;
import org.sassim.testkit.wire.Exerciser;
import org.sassim.testkit.wire.JamTrigger;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TlrControl;

/**
 * Built-in devices at work, among random jammer rules and a random exerciser, all from one seed.
 */
final class Mayhem {
  private static final int STEPS = 40;
  private static final List<Primitive> ANY = List.of(Primitive.values());

  /** Those that begin or end something, which a uniform choice would seldom pick. */
  private static final List<Primitive> TELLING =
      List.of(
          Primitive.BREAK,
          Primitive.BREAK_REPLY,
          Primitive.CLOSE_NORMAL,
          Primitive.OPEN_ACCEPT,
          Primitive.OPEN_REJECT_RETRY,
          Primitive.OPEN_REJECT_ZONE_VIOLATION,
          Primitive.AIP_NORMAL,
          Primitive.ACK,
          Primitive.NAK_CRC_ERROR,
          Primitive.RRDY_NORMAL,
          Primitive.DONE_NORMAL,
          Primitive.SATA_SYNC,
          Primitive.SATA_R_OK,
          Primitive.SATA_R_RDY,
          Primitive.SATA_X_RDY);

  private static final List<Primitive.Family> JAMMED =
      Stream.concat(
              TELLING.stream().map(Primitive::family),
              Stream.of(Primitive.Family.SATA_WTRM, Primitive.Family.BROADCAST))
          .toList();

  final Domain domain;
  final ProtocolChecker checker;
  private final SplittableRandom random;
  private final List<Initiator> hosts = new ArrayList<>();
  private final List<Disk> disks = new ArrayList<>();
  private final List<Expander> expanders = new ArrayList<>();
  private final List<Cable> cables = new ArrayList<>();
  private final List<Jammer> jammers = new ArrayList<>();
  private final Exerciser probe;

  Mayhem(long seed) {
    random = new SplittableRandom(seed);
    domain = Domain.create(seed);
    checker = ProtocolChecker.watch(domain);
    probe =
        oneIn(3) ? Exerciser.add(domain, "probe", Protocol.SSP) : Exerciser.add(domain, "probe");
    checker.excuse(probe.device());
    build();
  }

  /** Returns how often the jammers struck. */
  int run() {
    domain.powerOn();
    domain.settle();
    if (oneIn(3)) {
      zone();
      domain.settle();
    }
    cables.stream().filter(cable -> oneIn(2)).map(Jammer::on).forEach(jammers::add);
    jammers.add(Jammer.on(any(cables)));
    jammers.forEach(jammer -> IntStream.range(0, 6).forEach(rule -> addRule(jammer)));
    for (int step = 0; step < STEPS; step++) {
      IntStream.range(0, random.nextInt(4)).forEach(request -> request());
      IntStream.range(0, random.nextInt(3)).forEach(deed -> exercise());
      if (oneIn(4)) {
        any(jammers).insertAt(domain.now().plus(moment()), primitive());
      }
      if (oneIn(25)) {
        upset();
      }
      domain.runFor(oneIn(8) ? Duration.ofNanos(random.nextInt(3_000_000)) : moment());
    }
    domain.runFor(Duration.ofMillis(60));
    return jammers.stream().mapToInt(jammer -> jammer.log().size()).sum();
  }

  private void build() {
    boolean multiplexed = oneIn(6);
    for (String name : List.of("near", "far")) {
      int affiliations = oneIn(3) ? 2 : 1;
      boolean old = name.equals("far") && oneIn(6);
      expanders.add(
          domain.addExpander(
              name,
              14,
              options -> {
                if (old) {
                  options.sas11().externallyConfigurable(64).subtractive(0, 1);
                } else {
                  options.affiliations(affiliations);
                }
                if (multiplexed && !old) {
                  options.multiplexing(LinkRate.G2);
                }
              }));
    }
    connect(expanders.get(0), expanders.get(1), oneIn(2) ? 2 : 1);
    for (String name : List.of("red", "blue")) {
      Initiator host = domain.addInitiator(name, 4, this::chooseOptions);
      hosts.add(host);
      connect(any(expanders), host, oneIn(2) ? 2 : 1);
    }
    for (int index = 0; index < 2; index++) {
      int width = oneIn(3) ? 2 : 1;
      SasDisk disk = domain.addSasDisk("sas" + index, options -> chooseOptions(options, width));
      disks.add(disk);
      connect(oneIn(5) ? hosts.get(index) : any(expanders), disk, index == 0 ? width : 1);
    }
    SataDisk sata =
        domain.addSataDisk(
            "sata", options -> options.maxRate(rate()).badBlocks(40).queueDepth(oneIn(2) ? 4 : 32));
    disks.add(sata);
    connect(oneIn(4) ? hosts.get(1) : any(expanders), sata, 1);
    Phy spare = disks.get(1).phys().get(disks.get(1).phys().size() - 1);
    cables.add(
        oneIn(4)
            ? domain.connect(spare, probe.phy())
            : domain.connect(any(expanders), probe.device()));
  }

  private void chooseOptions(InitiatorOptions options) {
    options
        .maxRate(rate())
        .commandTimeout(Duration.ofMillis(10))
        .taskManagementTimeout(Duration.ofMillis(5))
        .tlrControl(any(List.of(TlrControl.values())));
    if (oneIn(2)) {
      options.clearsAffiliations();
    }
  }

  private void chooseOptions(SasDiskOptions options, int width) {
    options.portWidth(width).mediaLatency(moment());
    if (oneIn(6)) {
      options.sas11();
    } else {
      options.maxRate(rate());
    }
  }

  private void connect(Device one, Device other, int lanes) {
    cables.add(domain.connect(one, other, lanes));
  }

  private void zone() {
    Initiator red = hosts.get(0);
    Initiator blue = hosts.get(1);
    Disk forRed = any(disks);
    Disk forBlue = any(disks);
    Target forProbe = any(disks);
    red.zone(
        zones -> {
          zones.allow(red, forRed).allow(blue, forBlue).allow(probe.device(), forProbe);
        });
  }

  private void request() {
    Initiator host = any(hosts);
    Disk disk = any(disks);
    int blocks = 1 + random.nextInt(oneIn(3) ? 24 : 3);
    switch (random.nextInt(12)) {
      case 0 -> host.smp(any(expanders), Smp.discover(random.nextInt(16)));
      case 1 -> {
        if (disk instanceof SasDisk) {
          host.manage(disk, any(List.of(TaskFunction.values())), Lun.ZERO, random.nextInt(20));
        }
      }
      case 2, 3, 4, 5, 6 -> host.write(disk, random.nextInt(48), new byte[512 * blocks]);
      default -> host.read(disk, random.nextInt(48), blocks);
    }
  }

  private void upset() {
    switch (random.nextInt(6)) {
      case 0 -> any(any(hosts).phys()).linkReset();
      case 1 -> any(any(expanders).phys()).hardReset();
      case 2 -> any(expanders).notifyPowerLossExpected();
      case 3 -> any(cables).burst(Duration.ofNanos(1 + random.nextInt(60)));
      case 4 -> any(cables).setBitErrorRate(1e-7);
      default -> zone();
    }
  }

  private void addRule(Jammer jammer) {
    int subject = random.nextInt(8);
    JamTrigger trigger =
        switch (subject) {
          case 0, 1, 2 -> jammer.onFrame();
          case 3 -> jammer.onOpen();
          case 4 -> oneIn(4) ? jammer.onIdentify() : jammer.onOpen();
          default -> jammer.onPrimitive(any(JAMMED));
        };
    trigger = trigger.atRandom(oneIn(2) ? 0.03 : 0.2).times(1 + random.nextInt(3));
    switch (random.nextInt(subject < 5 ? 8 : 6)) {
      case 0 -> trigger.drop();
      case 1 -> trigger.corrupt();
      case 2 -> trigger.delay(oneIn(4) ? Duration.ofNanos(random.nextInt(1_200_000)) : moment());
      case 3 -> trigger.insertBefore(primitive());
      case 4 -> trigger.insertAfter(primitive());
      case 5 -> trigger.replaceWith(primitive());
      default -> trigger.rewrite(this::garble);
    }
  }

  private void exercise() {
    Target target = oneIn(2) ? any(disks) : any(domain.devices());
    try {
      switch (random.nextInt(10)) {
        case 0, 1, 2 -> probe.sendAddressFrame(open(target));
        case 3 -> probe.send(primitive(), 1 + random.nextInt(7));
        case 4 -> probe.sendFrame(sspFrame(target));
        case 5 ->
            probe.sendFrame(
                new byte[] {0x40, (byte) random.nextInt(0x14), (byte) random.nextInt(3), 0});
        case 6 -> converse(target);
        case 7 -> probe.send(Primitive.DONE_NORMAL).idle(moment()).send(Primitive.CLOSE_NORMAL);
        default -> probe.send(primitive());
      }
      if (oneIn(2)) {
        probe.idle(Duration.ofNanos(random.nextInt(300)));
      }
    } catch (IllegalStateException linkIsDown) {
      assertThat(linkIsDown).hasMessageContaining("is down");
    }
  }

  /** Nearly what an initiator would say, blindly, so that a target has something to answer. */
  private void converse(Target target) {
    probe.send(Primitive.BREAK).idle(Duration.ofNanos(1_000));
    probe.sendOpen(Protocol.SSP, target).idle(Duration.ofNanos(1_500));
    probe.send(Primitive.RRDY_NORMAL, 8);
    for (int frames = random.nextInt(5); frames >= 0; frames--) {
      probe.sendFrame(sspFrame(target)).idle(Duration.ofNanos(random.nextInt(3_000)));
      probe.send(oneIn(5) ? Primitive.NAK_CRC_ERROR : Primitive.ACK, 1 + random.nextInt(2));
    }
  }

  private byte[] open(Target target) {
    byte[] open = probe.openFrame(any(List.of(Protocol.values())), target);
    open[1] = (byte) (8 + random.nextInt(3));
    if (oneIn(4)) {
      ByteBuffer.wrap(open).putLong(12, any(domain.devices()).sasAddress().toLong());
    }
    if (oneIn(4)) {
      garble(open);
    }
    return open;
  }

  private byte[] sspFrame(Target target) {
    int type = any(List.of(0x06, 0x06, 0x06, 0x16, 0x01, 0x05, 0x07));
    ByteBuffer frame = ByteBuffer.allocate(type == 0x01 ? 536 : 52);
    frame
        .putInt(type << 24 | target.sasAddress().hashed())
        .putInt(probe.device().sasAddress().hashed());
    frame.putShort(16, (short) random.nextInt(3)).putShort(18, (short) 0xFFFF);
    if (type == 0x16) {
      frame.put(34, (byte) (1 << random.nextInt(8))).put(37, (byte) random.nextInt(3));
    } else {
      int operation = any(List.of(0x00, 0x28, 0x2A));
      frame.put(36, (byte) operation).put(44, (byte) (operation == 0 ? 0 : 1));
    }
    if (oneIn(4)) {
      garble(frame.array());
    }
    return frame.array();
  }

  /** Mostly in the header, where it matters. */
  private void garble(byte[] frame) {
    if (frame.length > 0) {
      int at = random.nextInt(Math.min(frame.length, oneIn(3) ? 48 : 24));
      frame[at] ^= (byte) (oneIn(2) ? 1 << random.nextInt(8) : random.nextInt(256));
    }
  }

  private Primitive primitive() {
    return any(oneIn(3) ? ANY : TELLING);
  }

  private LinkRate rate() {
    return any(List.of(LinkRate.G3, LinkRate.G3, LinkRate.G2, LinkRate.G1));
  }

  private Duration moment() {
    return Duration.ofNanos(random.nextInt(1 << (6 + random.nextInt(10))));
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
