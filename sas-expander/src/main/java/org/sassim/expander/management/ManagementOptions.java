package org.sassim.expander.management;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.Optional;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.server.SmpCall;

/**
 * What an expander's management device server is given when it is built.
 *
 * @param phyBusy empty unless the expander follows the PHY BUSY proposal
 * @param broadcastCounts the code of the proposed REPORT BROADCAST COUNTS, if the expander has it
 * @param virtualPhysReportBreakReply whether DISCOVER sets their ATTACHED BREAK_REPLY CAPABLE bit
 */
public record ManagementOptions(
    String vendor,
    String product,
    String revision,
    Optional<PhyBusy> phyBusy,
    Optional<SmpFunction> broadcastCounts,
    boolean virtualPhysReportBreakReply) {
  public static final ManagementOptions DEFAULTS =
      new ManagementOptions(
          "SASSIM", "Expander", "0001", Optional.empty(), Optional.empty(), false);

  /** The result to give during a reset, and the RETRY DELAY TIMER that goes with it. */
  public record PhyBusy(SmpResult result, Duration retryDelay) {
    private static final Duration LONGEST_DELAY =
        SmpFrame.RETRY_DELAY_TIMER.unit().multipliedBy(0xFFEF);

    public PhyBusy {
      checkArgument(!result.isStandard(), "PHY BUSY needs a free code, but SAS-2 has %s", result);
      checkArgument(
          !retryDelay.isNegative() && retryDelay.compareTo(LONGEST_DELAY) <= 0,
          "the retry delay of PHY BUSY must be from zero to %s, but is %s",
          LONGEST_DELAY,
          retryDelay);
    }
  }

  public ManagementOptions {
    // A text that does not fit is refused now, and not by the first request.
    identify(ReportManufacturerInformation.FORMAT.response().allocate(), vendor, product, revision);
    broadcastCounts.ifPresent(
        function ->
            checkArgument(
                !function.isStandard(),
                "REPORT BROADCAST COUNTS needs a free code, but SAS-2 has %s",
                function));
  }

  /** The texts of REPORT MANUFACTURER INFORMATION: up to 8, 16 and 4 ASCII characters. */
  public ManagementOptions withIdentity(String vendor, String product, String revision) {
    return new ManagementOptions(
        vendor, product, revision, phyBusy, broadcastCounts, virtualPhysReportBreakReply);
  }

  /** The delay is rounded up to 100 ms. */
  public ManagementOptions withPhyBusy(SmpResult result, Duration retryDelay) {
    return new ManagementOptions(
        vendor,
        product,
        revision,
        Optional.of(new PhyBusy(result, retryDelay)),
        broadcastCounts,
        virtualPhysReportBreakReply);
  }

  public ManagementOptions withBroadcastCounts(SmpFunction function) {
    return new ManagementOptions(
        vendor, product, revision, phyBusy, Optional.of(function), virtualPhysReportBreakReply);
  }

  public ManagementOptions withBreakReplyOnVirtualPhys() {
    return new ManagementOptions(vendor, product, revision, phyBusy, broadcastCounts, true);
  }

  /** REPORT MANUFACTURER INFORMATION (10.4.3.5). */
  byte[] reportManufacturerInformation(SmpCall call) {
    byte[] response = call.accept();
    identify(response, vendor, product, revision);
    return response;
  }

  private static void identify(byte[] response, String vendor, String product, String revision) {
    ReportManufacturerInformation.SAS_1_1_FORMAT.set(response, true);
    ReportManufacturerInformation.VENDOR_IDENTIFICATION.set(response, vendor);
    ReportManufacturerInformation.PRODUCT_IDENTIFICATION.set(response, product);
    ReportManufacturerInformation.PRODUCT_REVISION_LEVEL.set(response, revision);
    ReportManufacturerInformation.COMPONENT_VENDOR_IDENTIFICATION.set(response, vendor);
  }
}
