package org.sassim.testkit;

import com.google.common.collect.ImmutableList;
import java.util.Optional;
import org.assertj.core.api.AbstractAssert;
import org.sassim.domain.Phy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;

/** Assertions on a phy. */
public final class PhyAssert extends AbstractAssert<PhyAssert, Phy> {
  private static final ImmutableList<PhyEventSource> ERROR_LOG =
      ImmutableList.of(
          PhyEventSource.INVALID_DWORD,
          PhyEventSource.RUNNING_DISPARITY_ERROR,
          PhyEventSource.LOSS_OF_DWORD_SYNC,
          PhyEventSource.PHY_RESET_PROBLEM);

  PhyAssert(Phy actual) {
    super(actual, PhyAssert.class);
    isNotNull();
  }

  /** The link is up at this physical link rate. */
  public PhyAssert isUpAt(LinkRate rate) {
    return expect(
        actual.physicalRate().linkRate().equals(Optional.of(rate)),
        "be up at " + rate,
        actual.physicalRate());
  }

  /** There is no link, for whatever reason. */
  public PhyAssert isDown() {
    return expect(actual.physicalRate().linkRate().isEmpty(), "be down", actual.physicalRate());
  }

  /** The NEGOTIATED PHYSICAL LINK RATE field has this value. */
  public PhyAssert hasStatus(NegotiatedRate status) {
    return expect(
        actual.physicalRate() == status, "have the status " + status, actual.physicalRate());
  }

  /** The last link reset sequence ran for this reason. */
  public PhyAssert wasResetBy(ResetReason reason) {
    return expect(
        actual.resetReason() == reason, "have the reset reason " + reason, actual.resetReason());
  }

  /** A counter or peak value detector has this value. */
  public PhyAssert hasCount(PhyEventSource source, long count) {
    return expect(
        actual.count(source) == count, "count " + count + " of " + source, actual.count(source));
  }

  /** A counter or peak value detector has this value or a higher one. */
  public PhyAssert hasCountAtLeast(PhyEventSource source, long count) {
    return expect(
        actual.count(source) >= count,
        "count at least " + count + " of " + source,
        actual.count(source));
  }

  /** The four counters of REPORT PHY ERROR LOG are zero. */
  public PhyAssert hasNoErrors() {
    ERROR_LOG.forEach(source -> hasCount(source, 0));
    return this;
  }

  private PhyAssert expect(boolean met, String expectation, Object found) {
    if (!met) {
      throw failure("Expected %s to %s, but found %s", actual, expectation, found);
    }
    return this;
  }
}
