package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.sassim.domain.ExpanderOptions;

class ConformanceTest {
  @TestFactory
  Stream<DynamicTest> theBuiltInExpanderConforms() {
    return withoutSkips(Conformance.ofExpander(options -> {}));
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInDiscoveryConforms() {
    return withoutSkips(Conformance.ofDiscovery(options -> {}));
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

  @Test
  void phyBusyMayTakeThePlaceOfResetInProgress() {
    Conformance.ofExpander(options -> options.phyBusy(Duration.ofMillis(100))).verify();
  }

  /** The built-in firmware claims everything, so a skipped test is one that can never run. */
  private static Stream<DynamicTest> withoutSkips(Conformance suite) {
    return suite
        .tests()
        .map(
            test ->
                dynamicTest(
                    test.getDisplayName(),
                    () ->
                        assertThatCode(test.getExecutable()::execute).doesNotThrowAnyException()));
  }
}
