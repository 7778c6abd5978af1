package org.sassim.testkit.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.link.Protocol;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.transport.scsi.ScsiRequest;

/** Devices decode whatever arrives with a good CRC, and then still serve a proper initiator. */
class AnyFramesTest {
  private static final byte[] SSP_TYPES = {0x01, 0x05, 0x06, 0x06, 0x07, 0x16, 0x55};
  private static final Duration PAUSE = Duration.ofNanos(5_000);

  private static final class Shelf {
    final Domain domain = Domain.create();
    final Initiator host = domain.addInitiator("host", 1);
    final Expander jbod = domain.addExpander("jbod", 4);
    final SasDisk disk = domain.addSasDisk("disk");
    final Exerciser probe = Exerciser.add(domain, "probe");
    final Cable cable = domain.connect(probe.device(), jbod);

    Shelf() {
      domain.connect(host, jbod);
      domain.connect(jbod, disk);
      domain.powerOn();
      domain.settle();
      probe.awaitLink();
    }

    void assertItStillWorks() {
      cable.unplug();
      domain.settle();
      assertThat(
              host.scsi(disk, ScsiRequest.of(0x12, 0, 0, 0, 36, 0).withDataIn(36)).await().data())
          .hasSize(36);
    }
  }

  @Property(tries = 20)
  void anyAddressFrames(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Shelf shelf = new Shelf();
    for (int sent = 0; sent < 10; sent++) {
      byte[] frame = anyDwords(random, random.nextInt(4) > 0 ? 7 : random.nextInt(1, 12));
      frame[0] = (byte) ((frame[0] & 0xF0) | random.nextInt(3));
      if (frame.length == 28 && random.nextBoolean()) {
        Target target = random.nextBoolean() ? shelf.disk : shelf.jbod;
        ByteBuffer.wrap(frame).putLong(4, target.sasAddress().toLong());
        frame[1] = (byte) random.nextInt(7, 12);
      }
      shelf.probe.sendAddressFrame(frame).idle(PAUSE).send(Primitive.BREAK).idle(PAUSE);
      shelf.domain.runFor(PAUSE.multipliedBy(3));
    }
    assertThat(shelf.jbod.phy(0).count(PhyEventSource.RECEIVED_BREAK)).isPositive();
    shelf.assertItStillWorks();
  }

  @Property(tries = 30)
  void anySspFrames(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Shelf shelf = new Shelf();
    shelf.probe.sendOpen(Protocol.SSP, shelf.disk).expect(Primitive.OPEN_ACCEPT).idle(PAUSE);
    shelf.domain.runFor(PAUSE.multipliedBy(3));
    for (int sent = 0; sent < 10; sent++) {
      byte[] frame = anyDwords(random, random.nextBoolean() ? 13 : random.nextInt(6, 24));
      ByteBuffer.wrap(frame)
          .putInt(0, shelf.disk.sasAddress().hashed())
          .putInt(4, shelf.probe.device().sasAddress().hashed())
          .put(0, SSP_TYPES[random.nextInt(SSP_TYPES.length)]);
      if (random.nextBoolean()) {
        ByteBuffer.wrap(frame).putInt(8, 0).putShort(18, (short) 0xFFFF);
      }
      shelf.probe.sendFrame(frame).idle(PAUSE);
      shelf.domain.runFor(PAUSE.multipliedBy(3));
    }
    assertThat(shelf.disk.phy(0).count(PhyEventSource.RECEIVED_SSP_FRAME)).isPositive();
    shelf.assertItStillWorks();
  }

  /** Many bytes are zero, as those that lead deeper into a decoder are. */
  private static byte[] anyDwords(SplittableRandom random, int dwords) {
    byte[] bytes = new byte[4 * dwords];
    int zeros = random.nextInt(8);
    for (int at = 0; at < bytes.length; at++) {
      bytes[at] = (byte) (random.nextInt(8) < zeros ? 0 : random.nextInt(256));
    }
    return bytes;
  }
}
