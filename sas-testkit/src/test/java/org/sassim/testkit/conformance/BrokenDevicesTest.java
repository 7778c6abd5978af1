package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.sassim.testkit.conformance.Conformance.ofAtaRecovery;
import static org.sassim.testkit.conformance.Conformance.ofScsiRecovery;
import static org.sassim.testkit.conformance.Conformance.ofSspInitiator;
import static org.sassim.testkit.conformance.Conformance.ofZoning;

import com.google.common.collect.MoreCollectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.sassim.domain.enddevice.EndDeviceFirmware;

/** Each group of cases fails against a device that gets its point wrong, and says what is wrong. */
class BrokenDevicesTest {
  @TestFactory
  Stream<DynamicTest> targets() {
    Conformance careless = BrokenTarget.careless();
    Conformance rash = BrokenTarget.rash();
    return Stream.of(
        fails(careless, "tags of two initiators", "bytes of the last write"),
        fails(careless, "sends sense data", "a DATAPRES of 2"),
        fails(careless, "ADDITIONAL CDB LENGTH", "expected INVALID FRAME"),
        fails(careless, "has a gap", "DATA OFFSET ERROR"),
        fails(careless, "an XFER_RDY frame that is lost", "the frame once more"),
        fails(careless, "whose XFER_RDY frame gets NAK", "NAK RECEIVED"),
        fails(careless, "a DATA frame that gets NAK", "CHANGING DATA POINTER"),
        fails(careless, "RESPONSE frame that loses", "the frame once more"),
        fails(careless, "and frees its tag", "no status for the aborted"),
        fails(careless, "whether it has the command", "FUNCTION SUCCEEDED"),
        fails(careless, "10.2.3", "nothing more with this tag"),
        fails(careless, "reports power on", "POWER ON OCCURRED"),
        fails(careless, "at a hard reset", "no status for the aborted"),
        fails(careless, "lost their nexus", "I_T NEXUS LOSS"),
        fails(careless, "7.2.5.3.3", "no status for the cleared"),
        fails(careless, "ALLOCATION LENGTH", "36 bytes or more"),
        fails(careless, "the last block", "OUT OF RANGE"),
        fails(rash, "is 10b", "RETRY DATA FRAMES"),
        fails(rash, "all read data", "got 2048 bytes"),
        fails(rash, "spares another", "expected GOOD"),
        fails(rash, "through a link reset", "expected GOOD"));
  }

  @TestFactory
  Stream<DynamicTest> initiators() {
    return Stream.of(
        fails(ofSspInitiator(BrokenHosts::muddled), "whatever its logical", "already uses tag"),
        fails(ofSspInitiator(BrokenHosts::muddled), "first burst", "ENABLE FIRST BURST"),
        fails(ofSspInitiator(BrokenHosts::forgetful), "a slow command", "already uses tag"),
        fails(ofSspInitiator(BrokenHosts::forgetful), "TLR CONTROL", "INVALID FRAME"),
        fails(
            ofSspInitiator(BrokenHosts::forgetful),
            "COMMAND frame that is lost",
            "QUERY TASK for tag"),
        fails(ofSspInitiator(BrokenHosts::forgetful), "TASK frame is lost", "landed after"),
        fails(
            ofSspInitiator(BrokenHosts::forgetful),
            "aborts a write whose DATA frame gets",
            "that aborts"),
        fails(ofSspInitiator(BrokenHosts::forgetful), "XFER_RDY for a read", "that aborts"),
        fails(ofSspInitiator(BrokenHosts::forgetful), "nexus that was lost", "landed after"),
        fails(ofSspInitiator(BrokenHosts::hasty), "9.2.2.4", "no DATA frame"),
        fails(ofSspInitiator(BrokenHosts::impatient), "XFER_RDY frame is lost", "to succeed"),
        fails(ofSspInitiator(BrokenHosts::jumpy), "read whose DATA frame is lost", "to succeed"),
        fails(ofSspInitiator(BrokenHosts::jumpy), "RESPONSE frame is lost", "to succeed"),
        fails(ofSspInitiator(BrokenHosts::trusting), "XFER_RDY frame that gets", "on the medium"),
        fails(ofSspInitiator(BrokenHosts::trusting), "wrong length", "on the medium"),
        fails(ofSspInitiator(BrokenHosts::trusting), "short read", "differ from byte"),
        fails(ofSspInitiator(BrokenHosts::neverRetries), "several in a row", "UNIT ATTENTION"));
  }

  @TestFactory
  Stream<DynamicTest> scsiRecoveries() {
    return Stream.of(
        fails(ofScsiRecovery(BrokenHosts::impatient), "only slow", "to succeed"),
        fails(ofScsiRecovery(BrokenHosts::forgetful), "has the disk drop it", "to be aborted"),
        fails(ofScsiRecovery(BrokenHosts::forgetful), "ABORT TASK is refused", "landed after"),
        fails(ofScsiRecovery(BrokenHosts::forgetful), "needs LOGICAL UNIT RESET", "to succeed"),
        fails(ofScsiRecovery(BrokenHosts::neverGivesUp), "never answers", "to end"),
        fails(
            ofScsiRecovery(BrokenHosts::neverGivesUp), "always gets BUSY", "to end within 10 min"),
        fails(ofScsiRecovery(BrokenHosts::trusting), "a bad block", "differ from byte"),
        fails(ofScsiRecovery(BrokenHosts::trusting), "hard reset by another", "differ from byte"),
        fails(ofScsiRecovery(BrokenHosts::neverRetries), "has room for", "TASK SET FULL"),
        fails(ofScsiRecovery(BrokenHosts::neverRetries), "is becoming ready", "NOT READY"),
        fails(ofScsiRecovery(BrokenHosts::singlePath), "by the other port", "to succeed"));
  }

  @TestFactory
  Stream<DynamicTest> ataRecoveries() {
    return Stream.of(
        fails(
            ofAtaRecovery(BrokenHosts::forgetfulAta), "has the disk drop it", "the disk got none"),
        fails(ofAtaRecovery(BrokenHosts::forgetfulAta), "needs SRST", "to succeed"),
        fails(ofAtaRecovery(BrokenHosts::forgetfulAta), "among queued ones", "to succeed"),
        fails(ofAtaRecovery(BrokenHosts::forgetfulAta), "the queue depth", "to succeed"),
        fails(ofAtaRecovery(BrokenHosts::noLog), "of a bad block, and", "to succeed"),
        fails(
            ofAtaRecovery(BrokenHosts::noAtaRecovery), "does not last", "one read to fail at most"),
        fails(ofAtaRecovery(BrokenHosts::noAtaRecovery), "log cannot be read", "to succeed"),
        fails(ofAtaRecovery(BrokenHosts::trusting), "damaged Data FIS", "differ from byte"),
        fails(ofAtaRecovery(BrokenHosts::trusting), "the affiliation", "differ from byte"),
        fails(ofAtaRecovery(BrokenHosts::trusting), "next disk", "on the medium"),
        fails(ofAtaRecovery(BrokenHosts::noSpinUp), "spins the disk up", "to succeed"));
  }

  @TestFactory
  Stream<DynamicTest> zoning() {
    return Stream.of(
        fails(ofZoning(BrokenExpanders::open), "connects zone groups", "ZONE VIOLATION"),
        fails(ofZoning(BrokenExpanders::open), "tells of a change only", "[red, blue]"),
        fails(ofZoning(BrokenExpanders::open), "shadow values", "the shadow row"),
        fails(ofZoning(BrokenExpanders::agreeable), "CONFIGURE GENERAL", "SMP ZONE VIOLATION"),
        fails(ofZoning(BrokenExpanders::agreeable), "one manager at a time", "ZONE LOCK VIOLATION"),
        fails(ofZoning(BrokenExpanders::agreeable), "at ZONE ACTIVATE", "NOT ACTIVATED"),
        fails(ofZoning(BrokenExpanders::agreeable), "change count", "INVALID EXPANDER CHANGE"),
        fails(ofZoning(BrokenExpanders::agreeable), "changes the password", "NO MANAGEMENT ACCESS"),
        fails(ofZoning(BrokenExpanders::ignoresFlags), "another device comes", "ZONE GROUP"),
        fails(ofZoning(BrokenExpanders::ignoresFlags), "if both ends ask", "INSIDE ZPSDS"),
        fails(ofZoning(BrokenExpanders::locksForEver), "inactivity time", "ZONE LOCKED"),
        fails(ofZoning(BrokenExpanders::savesNoTable), "saved zoning", "OPEN_ACCEPT"),
        fails(ofZoning(BrokenExpanders::unmirrored), "writes a column", "the row of"));
  }

  @Test
  void aTargetThatCannotBeSetUpIsToldSo() {
    DynamicTest first =
        Conformance.ofSspTarget(hardware -> new EndDeviceFirmware() {})
            .tests()
            .findFirst()
            .orElseThrow();

    assertThatThrownBy(first.getExecutable()::execute)
        .hasMessageContainingAll("being set up", "CDB 25", "got nothing");
  }

  /** The one case whose name has these words fails, and its complaint has the others. */
  private static DynamicTest fails(Conformance suite, String name, String complaint) {
    DynamicTest test =
        suite
            .tests()
            .filter(each -> each.getDisplayName().contains(name))
            .collect(MoreCollectors.onlyElement());
    return DynamicTest.dynamicTest(
        test.getDisplayName(),
        () -> {
          Throwable failure = catchThrowable(test.getExecutable()::execute);

          assertThat(failure).as(test.getDisplayName()).isInstanceOf(AssertionError.class);
          assertThat(failure.getCause())
              .as(test.getDisplayName())
              .hasMessageContaining(complaint)
              .hasMessageNotContaining("being set up");
        });
  }
}
