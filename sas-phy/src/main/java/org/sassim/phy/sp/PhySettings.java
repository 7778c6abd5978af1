package org.sassim.phy.sp;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.SpeedWindow;
import org.sassim.phy.SupportedSetting;
import org.sassim.phy.kernel.Ticks;

/**
 * What the hardware of a phy can do. Immutable.
 *
 * <p>Each factory gives a SAS-2 phy with every window and every supported setting, without
 * multiplexing and without SATA.
 */
public final class PhySettings {
  private static final long USUAL_HOT_PLUG_TIMEOUT = 100 * Ticks.MILLISECOND;

  /** Table 93. */
  private static final long SHORTEST_HOT_PLUG_TIMEOUT = 10 * Ticks.MILLISECOND;

  private static final long LONGEST_HOT_PLUG_TIMEOUT = 500 * Ticks.MILLISECOND;

  private static final PhySettings TARGET = new PhySettings().with(copy -> {});

  // Only the "with" methods assign these, and only in a copy that nobody else has seen.
  private boolean expander;
  private long hotPlugTimeout;
  private LinkRate minRate = LinkRate.G1;
  private LinkRate maxRate = LinkRate.G3;
  private ImmutableSet<SpeedWindow> windows =
      Sets.immutableEnumSet(EnumSet.allOf(SpeedWindow.class));
  private ImmutableSet<SupportedSetting> settings =
      Sets.immutableEnumSet(EnumSet.allOf(SupportedSetting.class));
  private @Nullable LinkRate requestedLogicalRate;
  private boolean sas11;
  private boolean sata;
  private boolean spinupHold;
  private boolean portSelector;

  // What follows from the above, which every DISCOVER asks for.
  private ImmutableList<SupportedSetting> reachable =
      ImmutableList.copyOf(SupportedSetting.values());
  private ImmutableSet<LinkRate> rates = Sets.immutableEnumSet(EnumSet.allOf(LinkRate.class));

  private Range<LinkRate> reachableRange = Range.encloseAll(rates);
  private int capabilities;

  private PhySettings() {}

  /** A phy that retries a failed reset sequence every 100 ms. */
  public static PhySettings initiator() {
    return target().with(copy -> copy.hotPlugTimeout = USUAL_HOT_PLUG_TIMEOUT);
  }

  /** A phy that does not retry by itself (6.7.5). */
  public static PhySettings target() {
    return TARGET;
  }

  /** A phy that retries every 100 ms, and whose SSC is center-spreading. */
  public static PhySettings expander() {
    return initiator().with(copy -> copy.expander = true);
  }

  public PhySettings withMinRate(LinkRate rate) {
    return withRates(rate, maxRate);
  }

  public PhySettings withMaxRate(LinkRate rate) {
    return withRates(minRate, rate);
  }

  /** Drops the windows and the supported settings outside a range of rates. */
  public PhySettings withRates(LinkRate min, LinkRate max) {
    return with(
        copy -> {
          copy.minRate = min;
          copy.maxRate = max;
        });
  }

  /** Takes part in these windows only. */
  public PhySettings withWindows(Set<SpeedWindow> supported) {
    return with(copy -> copy.windows = Sets.immutableEnumSet(supported));
  }

  /** Offers these settings only. SNW-1 and SNW-2 need their rate without SSC (6.7.4.2.3.3). */
  public PhySettings withSupportedSettings(Set<SupportedSetting> supported) {
    return with(copy -> copy.settings = Sets.immutableEnumSet(supported));
  }

  public PhySettings withoutSsc() {
    return withSupportedSettings(Sets.filter(settings, setting -> !setting.hasSsc()));
  }

  /** Asks in SNW-3 for logical links of this rate (table 99). */
  public PhySettings withMultiplexing(LinkRate logicalRate) {
    return with(copy -> copy.requestedLogicalRate = logicalRate);
  }

  /** A phy of SAS-1.1 age: no SNW-3, and so at most 3 Gbps, no SSC and no multiplexing. */
  public PhySettings asSas11() {
    return with(copy -> copy.sas11 = true);
  }

  /** Retries after this time, 10 to 500 ms, even if it is a target phy. */
  public PhySettings withHotPlugTimeout(Duration timeout) {
    long ticks = Ticks.of(timeout);
    checkArgument(
        ticks >= SHORTEST_HOT_PLUG_TIMEOUT && ticks <= LONGEST_HOT_PLUG_TIMEOUT,
        "a hot-plug timeout must be between 10 and 500 ms, but is %s",
        timeout);
    return with(copy -> copy.hotPlugTimeout = ticks);
  }

  /** Acts as a SATA host towards a phy that does not answer COMSAS. */
  public PhySettings withSata() {
    return with(copy -> copy.sata = true);
  }

  /** Supports SATA, and holds a SATA device until a Management Reset (6.11). */
  public PhySettings withSpinupHold() {
    return withSata().with(copy -> copy.spinupHold = true);
  }

  /** Supports SATA and SATA port selectors. */
  public PhySettings withPortSelector() {
    return withSata().with(copy -> copy.portSelector = true);
  }

  /** The lowest rate that the phy can negotiate. */
  public LinkRate minRate() {
    return reachableRange.lowerEndpoint();
  }

  /** The highest rate that the phy can negotiate. */
  public LinkRate maxRate() {
    return reachableRange.upperEndpoint();
  }

  /** Whether it has a logical link rate to ask for, and the window in which to ask. */
  public boolean asksForMultiplexing() {
    return requestedLogicalRate().isPresent();
  }

  ImmutableSet<LinkRate> rates() {
    return rates;
  }

  /** The settings that some window of this phy can reach. */
  List<SupportedSetting> supportedSettings() {
    return reachable;
  }

  boolean supports(SpeedWindow window) {
    return windows.contains(window)
        && switch (window) {
          case SNW_1 -> offers(SupportedSetting.G1_WITHOUT_SSC);
          case SNW_2 -> offers(SupportedSetting.G2_WITHOUT_SSC);
          case SNW_3 -> !sas11;
        };
  }

  /** What it transmits in SNW-3. */
  int capabilities() {
    return capabilities;
  }

  boolean hasRateWithin(LinkRate min, LinkRate max) {
    return rates().stream().anyMatch(rate -> isWithin(rate, min, max));
  }

  boolean supportsSsc() {
    return supportedSettings().stream().anyMatch(SupportedSetting::hasSsc);
  }

  boolean spreadsAroundCenter() {
    return expander && supportsSsc();
  }

  Optional<LinkRate> requestedLogicalRate() {
    return supports(SpeedWindow.SNW_3)
        ? Optional.ofNullable(requestedLogicalRate)
        : Optional.empty();
  }

  boolean isExpander() {
    return expander;
  }

  /** Zero for a phy that does not retry. */
  long hotPlugTimeout() {
    return hotPlugTimeout;
  }

  boolean isSas11() {
    return sas11;
  }

  boolean supportsSata() {
    return sata;
  }

  boolean holdsSpinup() {
    return spinupHold;
  }

  boolean supportsPortSelector() {
    return portSelector;
  }

  private boolean offers(SupportedSetting setting) {
    return settings.contains(setting) && isWithin(setting.rate(), minRate, maxRate);
  }

  private boolean canReach(SupportedSetting setting) {
    return (supports(SpeedWindow.SNW_3) && offers(setting))
        || (setting == SupportedSetting.G1_WITHOUT_SSC && supports(SpeedWindow.SNW_1))
        || (setting == SupportedSetting.G2_WITHOUT_SSC && supports(SpeedWindow.SNW_2));
  }

  private static boolean isWithin(LinkRate rate, LinkRate min, LinkRate max) {
    return !min.isFasterThan(rate) && !rate.isFasterThan(max);
  }

  private PhySettings with(Consumer<PhySettings> change) {
    PhySettings copy = new PhySettings();
    copy.expander = expander;
    copy.hotPlugTimeout = hotPlugTimeout;
    copy.minRate = minRate;
    copy.maxRate = maxRate;
    copy.windows = windows;
    copy.settings = settings;
    copy.requestedLogicalRate = requestedLogicalRate;
    copy.sas11 = sas11;
    copy.sata = sata;
    copy.spinupHold = spinupHold;
    copy.portSelector = portSelector;
    change.accept(copy);
    copy.reachable = ImmutableList.copyOf(Sets.filter(copy.settings, copy::canReach));
    copy.rates = Sets.immutableEnumSet(Lists.transform(copy.reachable, SupportedSetting::rate));
    checkArgument(
        !copy.supportedSettings().isEmpty(), "no link rate is left to a phy with %s", copy);
    copy.reachableRange = Range.encloseAll(copy.rates);
    copy.capabilities = PhyCapabilities.of(copy);
    return copy;
  }

  @Override
  public String toString() {
    return (sas11 ? "SAS-1.1 age, " : "")
        + "rates from "
        + minRate
        + " to "
        + maxRate
        + ", windows "
        + windows
        + " and settings "
        + settings;
  }
}
