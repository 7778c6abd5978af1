package org.sassim.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.time.Duration;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.sassim.domain.Domain;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.Exerciser;

class CheckedDomainsTest {
  /** Only the outer class runs these. */
  @Checked
  static class Offender {
    @Test
    void test() {
      Domain domain = CheckedDomains.create();
      Exerciser culprit = Exerciser.add(domain, "culprit");
      domain.connect(culprit.device(), domain.addSasDisk("disk"));
      domain.powerOn();
      culprit.awaitLink().send(Primitive.ACK);
      domain.runFor(Duration.ofMillis(1));
    }

    @Property
    void property(@ForAll boolean unused) {
      test();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"junit-jupiter", "jqwik"})
  void aFindingFailsTheTest(String engine) {
    assertThat(
            EngineTestKit.engine(engine)
                .selectors(selectClass(Offender.class))
                .execute()
                .testEvents()
                .failed()
                .list())
        .singleElement()
        .asString()
        .contains("culprit phy 0");
  }
}
