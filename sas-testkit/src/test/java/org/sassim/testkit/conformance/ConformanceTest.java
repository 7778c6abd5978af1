package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.sassim.domain.ExpanderOptions;

class ConformanceTest {
  @TestFactory
  Stream<DynamicTest> theBuiltInExpanderConforms() {
    return Conformance.ofExpander(options -> {}).tests();
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInDiscoveryConforms() {
    return Conformance.ofDiscovery(options -> {}).tests();
  }

  @Test
  void anExpanderIsNotHeldToWhatItDoesNotClaim() {
    Conformance.ofExpander(ExpanderOptions::sas11).verify();
  }

  @Test
  void anUnknownClauseIsRefusedWithTheKnownOnes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Conformance.ofDiscovery(options -> {}).without("4.7.11"))
        .withMessageContainingAll("4.7.11", "4.8.1");
  }
}
