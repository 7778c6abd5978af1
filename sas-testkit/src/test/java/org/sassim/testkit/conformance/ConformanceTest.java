package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.opentest4j.TestAbortedException;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.scsi.TlrControl;

class ConformanceTest {
  @TestFactory
  Stream<DynamicTest> theBuiltInExpanderConforms() {
    return withoutSkips(Conformance.ofExpander(options -> {}));
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInDiscoveryConforms() {
    return withoutSkips(Conformance.ofDiscovery(options -> {}));
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInZoningConforms() {
    return withoutSkips(Conformance.ofZoning(options -> {}));
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInDiskConforms() {
    return withoutSkips(Conformance.ofSasDisk(options -> {}));
  }

  @TestFactory
  Stream<DynamicTest> theBuiltInDriverConforms() {
    return hostSuites(options -> {}).flatMap(ConformanceTest::withoutSkips);
  }

  @TestFactory
  Stream<DynamicTest> soDoesADriverOfAnotherPolicy() {
    return hostSuites(ConformanceTest::quickAndDrastic).flatMap(Conformance::tests);
  }

  /** Its functions time out before the port layer calls a pulled disk lost. */
  @TestFactory
  Stream<DynamicTest> shortTimeoutsHideNoNexusLoss() {
    Duration timeout = Duration.ofMillis(50);
    return Conformance.ofSspInitiator(
            options -> options.commandTimeout(timeout).taskManagementTimeout(timeout))
        .tests()
        .filter(test -> test.getDisplayName().startsWith("4.5"));
  }

  @Test
  void anExpanderWithoutZoningSkipsThatSuite() {
    assertThat(Conformance.ofZoning(ExpanderOptions::withoutZoning).tests().limit(1))
        .singleElement()
        .satisfies(
            test ->
                assertThatExceptionOfType(TestAbortedException.class)
                    .isThrownBy(test.getExecutable()::execute));
  }

  @Test
  void aSourceATopicOrOneTestCanBeLeftOut() {
    Conformance suite = Conformance.ofSasDisk(options -> {});
    String one = "4.4.2.2: tells every initiator of a hard reset";

    assertThat(suite.without("SAM-4").toString()).doesNotContain("SAM-4").contains("SPC-4");
    assertThat(suite.without("SAM-4 (ABORT TASK)").toString())
        .doesNotContain("(ABORT TASK)")
        .contains("(ABORT TASK SET)");
    assertThat(suite.without(one).toString()).doesNotContain(one).contains("4.4.2.2");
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

  private static Stream<Conformance> hostSuites(Consumer<InitiatorOptions> firmware) {
    return Stream.of(
        Conformance.ofSspInitiator(firmware),
        Conformance.ofScsiRecovery(firmware),
        Conformance.ofAtaRecovery(firmware));
  }

  /** The shortest timeouts, one command at a time, and the strongest reset as the first step. */
  private static void quickAndDrastic(InitiatorOptions options) {
    options
        .commandTimeout(Duration.ofMillis(50))
        .taskManagementTimeout(Duration.ofMillis(50))
        .queueDepth(1)
        .tlrControl(TlrControl.MODE_PAGE)
        .errorRecovery(
            builtIn ->
                new ErrorRecovery() {
                  @Override
                  public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
                    return trouble == Trouble.TIMEOUT
                        ? command.hardReset().map(done -> Verdict.FAIL)
                        : builtIn.recover(command, trouble);
                  }

                  @Override
                  public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
                    return attempts.size() < 8
                        ? Optional.of(Duration.ofMillis(500))
                        : Optional.empty();
                  }
                })
        .ataRecovery(
            builtIn ->
                incident ->
                    incident.cause() == AtaIncident.Cause.TIMEOUT
                        ? incident.resetLink()
                        : builtIn.recover(incident));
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
