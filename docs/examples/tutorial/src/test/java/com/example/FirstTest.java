package com.example;

import static org.sassim.testkit.EventPattern.frame;
import static org.sassim.testkit.EventPattern.primitive;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.phy.Primitive;
import org.sassim.testkit.SasExtension;
import org.sassim.testkit.Shapes;
import org.sassim.testkit.Shelf;

@ExtendWith(SasExtension.class)
class FirstTest {
  @Test
  void aPulledDiskIsAnnouncedAndDropped(Domain domain) {
    Initiator host = domain.addInitiator("host", 4);
    Shelf jbod = Shapes.shelf(domain, "jbod");
    domain.connect(host, jbod.expander(), 4);
    domain.powerOn();
    domain.settle();
    assertThat(host).hasTrueTopology().reaches(jbod.disk(7));

    Trace trace = domain.trace();
    jbod.disk(7).powerOff();
    domain.settle();

    assertThat(host).doesNotSee(jbod.disk(7));
    assertThat(trace)
        .hasSequenceWithin(
            Duration.ofMillis(1),
            primitive(Primitive.BROADCAST_CHANGE).receivedBy(host),
            frame("REPORT GENERAL request").transmittedBy(host))
        .never(primitive(Primitive.Family.OPEN_REJECT));
  }
}
