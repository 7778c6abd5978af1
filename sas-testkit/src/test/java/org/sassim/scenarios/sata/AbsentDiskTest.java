package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.testkit.wire.Jammer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** How a host waits for a SATA disk that has left its slot. */
@Checked
class AbsentDiskTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final Expander jbod = domain.addExpander("jbod", 4);
  private final SataDisk disk = domain.addSataDisk("disk");
  private final Cable uplink = domain.connect(host, jbod);
  private final Cable slot = domain.connect(jbod, disk);

  @BeforeEach
  void pullTheDisk() {
    domain.powerOn();
    domain.settle();
    slot.unplug();
    domain.settle();
  }

  @Test
  void asksEverLessOftenAndGivesUpAfterTheNexusLossTime() {
    Trace refusals =
        domain.trace(
            TraceFilter.WIRE
                .at(host)
                .and(
                    event ->
                        event.primitive().orElse(null) == Primitive.OPEN_REJECT_NO_DESTINATION));
    Duration start = domain.now();

    OperationFailedException failure =
        catchThrowableOfType(OperationFailedException.class, identify()::await);

    assertThat(failure.kind()).isEqualTo(Failure.Kind.NEXUS_LOSS);
    assertThat(domain.now().minus(start)).isBetween(Duration.ofSeconds(2), Duration.ofMillis(2002));
    assertThat(refusals.events()).hasSizeBetween(10, 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 300, 1000, 1500})
  void findsItAsSoonAsTheBroadcastHasCome(int absentMillis) {
    Pending<AtaResult> identity = identify();
    domain.runFor(Duration.ofMillis(absentMillis));

    slot.plug();
    while (!host.sees(disk)) {
      domain.runFor(Duration.ofMillis(1));
    }
    domain.runFor(Duration.ofMillis(2));

    assertThat(identity.isDone()).isTrue();
    assertThat(identity.await().isGood()).isTrue();
  }

  @Test
  void findsItInTimeThoughTheBroadcastIsLost() {
    Pending<AtaResult> identity = identify();
    domain.runFor(Duration.ofMillis(1800));

    Jammer.on(uplink).onPrimitive(Primitive.BROADCAST_CHANGE).always().drop();
    slot.plug();

    assertThat(identity.await().isGood()).isTrue();
    assertThat(host.sees(disk)).isFalse();
  }

  private Pending<AtaResult> identify() {
    return host.ata(disk, AtaCommand.identifyDevice());
  }
}
