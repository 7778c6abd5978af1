package org.sassim.expander.firmware;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;
import org.sassim.smp.discover.process.DiscoverySettings;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.SmpFrame;

/** What the built-in firmware of an expander is built with. It outlasts the power. */
public final class FirmwareSettings {
  /**
   * The texts by which an expander or its enclosure names itself: up to 8, 16 and 4 ASCII
   * characters.
   */
  public record Identity(String vendor, String product, String revision) {
    public Identity {
      // A text that does not fit is refused now, and not by the first request.
      fill(ReportManufacturerInformation.FORMAT.response().allocate(), vendor, product, revision);
    }

    /** Fills in a REPORT MANUFACTURER INFORMATION response, and returns it. */
    public byte[] fill(byte[] response) {
      fill(response, vendor, product, revision);
      return response;
    }

    private static void fill(byte[] response, String vendor, String product, String revision) {
      ReportManufacturerInformation.SAS_1_1_FORMAT.set(response, true);
      ReportManufacturerInformation.VENDOR_IDENTIFICATION.set(response, vendor);
      ReportManufacturerInformation.PRODUCT_IDENTIFICATION.set(response, product);
      ReportManufacturerInformation.PRODUCT_REVISION_LEVEL.set(response, revision);
      ReportManufacturerInformation.COMPONENT_VENDOR_IDENTIFICATION.set(response, vendor);
    }
  }

  /** The chip of an expander, as REPORT MANUFACTURER INFORMATION names it. */
  public record Component(String vendor, int id, int revision) {
    public Component {
      // What does not fit is refused now, and not by the first request.
      fill(ReportManufacturerInformation.FORMAT.response().allocate(), vendor, id, revision);
    }

    public void fill(byte[] response) {
      fill(response, vendor, id, revision);
    }

    private static void fill(byte[] response, String vendor, int id, int revision) {
      ReportManufacturerInformation.COMPONENT_VENDOR_IDENTIFICATION.set(response, vendor);
      ReportManufacturerInformation.COMPONENT_ID.set(response, id);
      ReportManufacturerInformation.COMPONENT_REVISION_LEVEL.set(response, revision);
    }
  }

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

  /** So many disks get NOTIFY (ENABLE SPINUP) in each interval. */
  public record Stagger(int disks, Duration interval) {
    public Stagger {
      checkArgument(disks > 0, "at least one disk spins up at a time, not %s", disks);
      checkArgument(
          interval.compareTo(Duration.ofMillis(1)) >= 0,
          "spin-ups are at least 1 ms apart, not %s",
          interval);
    }
  }

  // Fixed when the expander is built.
  public Identity identity = new Identity("SASSIM", "Expander", "0001");
  public @Nullable Component component;
  public boolean keepsAttachedDuringReset;
  public boolean reportsSataAsStp;
  public boolean sas11;
  public boolean tableToTable = true;
  public boolean configuresOthers = true;
  public DiscoverySettings discoverySettings = DiscoverySettings.DEFAULTS;
  public BiFunction<ExpanderContext, Discovery, Discovery> discovery =
      (context, builtIn) -> builtIn;
  public final Set<ZoneSetting> savable = EnumSet.allOf(ZoneSetting.class);
  public @Nullable Stagger stagger;

  // Proposals.
  public @Nullable PhyBusy phyBusy;
  public @Nullable SmpFunction broadcastCounts;
  public boolean virtualPhysReportBreakReply;

  // Switches of a running expander.
  public boolean staleAttachedAddresses;
  public boolean unmirroredZoneRows;
  public boolean resetsLinksAfterReducedFunctionality;
}
