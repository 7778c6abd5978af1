package org.sassim.testkit.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.JamRule;
import org.sassim.testkit.wire.Jammer;

/** Whatever is done to built-in devices, the checker blames none of them. */
class InnocentDevicesTest {
  private final Domain domain = Domain.create();

  /** A long run takes {@code -Dsas.mayhem.seeds=2200}. */
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("sas.mayhem.seeds", 0));
  }

  @Property(tries = 25, shrinking = ShrinkingMode.OFF)
  void amongRandomJammersAndARandomExerciser(@ForAll long seed) {
    Mayhem mayhem = new Mayhem(seed);
    try (Domain closed = mayhem.domain) {
      assertThat(mayhem.run()).as("deeds of the jammers in " + closed).isPositive();
      mayhem.checker.verify();
    }
  }

  @ParameterizedTest(allowZeroInvocations = true)
  @MethodSource("seeds")
  void inALongRun(long seed) {
    amongRandomJammersAndARandomExerciser(seed);
  }

  @ParameterizedTest
  @EnumSource(value = Primitive.class, mode = EnumSource.Mode.MATCH_NONE, names = ".*RESERVED.*")
  void anExpanderPassesOnAPrimitiveThatIsPutIntoAConnection(Primitive inserted) {
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod = domain.addExpander("jbod", 2);
    SasDisk disk = domain.addSasDisk("disk");
    Cable uplink = domain.connect(host, jbod);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();

    Jammer.on(uplink.from(host)).onFrame(0x06).insertBefore(inserted);
    host.read(disk, 0, 1).await();
    domain.settle();

    checker.verify();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void anExpanderThatMissedACloseOnlyPassesTheNextOpenOn(int nthClose) {
    ProtocolChecker checker = ProtocolChecker.watch(domain);
    Expander near = domain.addExpander("near", 3);
    Expander far = domain.addExpander("far", 3);
    Initiator red = domain.addInitiator("red", 1);
    Initiator blue = domain.addInitiator("blue", 1);
    SasDisk redDisk = domain.addSasDisk("redDisk");
    SasDisk blueDisk = domain.addSasDisk("blueDisk");
    Cable trunk = domain.connect(near, far);
    List.of(red, blue).forEach(host -> domain.connect(near, host));
    List.of(redDisk, blueDisk).forEach(disk -> domain.connect(far, disk));
    domain.powerOn();
    domain.settle();
    red.zone(zones -> zones.allow(red, redDisk).allow(blue, blueDisk)).await();
    domain.settle();

    JamRule rule = Jammer.on(trunk).onPrimitive(Primitive.Family.CLOSE).nth(nthClose).corrupt();
    for (int block = 0; block < 4; block++) {
      red.read(redDisk, block, 1);
      blue.read(blueDisk, block, 1);
    }
    domain.settle();

    assertThat(rule.hits()).isOne();
    checker.verify();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7, 12, 20, 33, 54, 88})
  void aCheckerThatComesInTheMiddleOfCommandsLeavesThemAlone(int microseconds) {
    Initiator host = domain.addInitiator("host", 2);
    Expander jbod = domain.addExpander("jbod", 5);
    List<Disk> disks =
        List.of(
            domain.addSasDisk("sas", options -> options.portWidth(2)), domain.addSataDisk("sata"));
    domain.connect(host, jbod, 2);
    domain.connect(jbod, disks.get(0), 2);
    domain.connect(jbod, disks.get(1));
    domain.powerOn();
    domain.settle();
    for (int block = 0; block < 8; block++) {
      for (Disk disk : disks) {
        host.write(disk, block, new byte[4096]).then(done -> host.read(disk, 0, 8));
      }
    }
    domain.runFor(Duration.ofNanos(1_000L * microseconds));

    ProtocolChecker checker = ProtocolChecker.watch(domain);
    domain.settle();

    checker.verify();
  }
}
