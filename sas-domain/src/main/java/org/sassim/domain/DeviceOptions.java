package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.SpeedWindow;
import org.sassim.phy.SupportedSetting;
import org.sassim.phy.sp.PhySettings;

/**
 * What can be chosen for any device as it is added. The phy options apply to all its phys. An
 * option that names a model can be given again, and then wraps the earlier one.
 *
 * @param <O> the options of one kind of device
 */
public abstract sealed class DeviceOptions<O extends DeviceOptions<O>>
    permits InitiatorOptions, ExpanderOptions, SasDiskOptions, EndDeviceOptions {
  private static final int MOST_PHYS = 255;

  final int phys;
  SasAddress address;
  PhySettings phySettings;
  boolean sas11;

  /** The names of the given options, as far as others can leave them without effect. */
  final Set<String> given = new LinkedHashSet<>();

  DeviceOptions(SasAddress address, int phys, PhySettings phySettings) {
    checkArgument(
        phys > 0 && phys <= MOST_PHYS, "a device has 1 to %s phys, not %s", MOST_PHYS, phys);
    this.address = address;
    this.phys = phys;
    this.phySettings = phySettings;
  }

  /** The SAS address. Further ports get the next ones. Duplicates are allowed, to be tested. */
  @CanIgnoreReturnValue
  public final O sasAddress(long sasAddress) {
    address = validAddress(sasAddress);
    return self();
  }

  /** The fastest physical link rate. */
  @CanIgnoreReturnValue
  public final O maxRate(LinkRate rate) {
    return phys(phySettings.withMaxRate(rate));
  }

  /** The slowest physical link rate. */
  @CanIgnoreReturnValue
  public final O minRate(LinkRate rate) {
    return phys(phySettings.withMinRate(rate));
  }

  /** The only speed negotiation windows in which to take part. */
  @CanIgnoreReturnValue
  public final O windows(SpeedWindow... windows) {
    return phys(phySettings.withWindows(ImmutableSet.copyOf(windows)));
  }

  /** The only settings to offer in SNW-3: rates, each with or without SSC. */
  @CanIgnoreReturnValue
  public final O supportedSettings(SupportedSetting... settings) {
    return phys(phySettings.withSupportedSettings(ImmutableSet.copyOf(settings)));
  }

  /** Asks for two logical links of this rate. The other end must ask for multiplexing too. */
  @CanIgnoreReturnValue
  public final O multiplexing(LinkRate logicalRate) {
    given.add("multiplexing");
    return phys(phySettings.withMultiplexing(logicalRate));
  }

  /** How often to retry a failed phy reset sequence: 10 to 500 ms. */
  @CanIgnoreReturnValue
  public final O hotPlugTimeout(Duration timeout) {
    return phys(phySettings.withHotPlugTimeout(timeout));
  }

  /**
   * Makes the device one of SAS-1.1: at most 3 Gbps, and no REASON or BREAK_REPLY. An expander also
   * gives short SMP responses, and has no list functions and no table-to-table attachment.
   */
  @CanIgnoreReturnValue
  public final O sas11() {
    sas11 = true;
    return phys(phySettings.asSas11());
  }

  abstract O self();

  void warnOf(IgnoredOptions ignored) {
    ignored.when(
        !phySettings.asksForMultiplexing(), "its phys do not take part in SNW-3", "multiplexing");
  }

  /** An end device's name differs from the addresses of its ports (4.2.6). */
  final SasAddress deviceName() {
    return SasAddress.of(address.toLong() ^ 0xFF);
  }

  final IdentifyFrame ofItsAge(IdentifyFrame identity) {
    return sas11 ? identity.asSas11() : identity;
  }

  final void checkPhy(int phy) {
    checkArgument(phy >= 0 && phy < phys, "it has no phy %s; its phys are 0 to %s", phy, phys - 1);
  }

  static SasAddress validAddress(long address) {
    checkArgument(address != 0, "the SAS address 0 means \"no device\"");
    return SasAddress.of(address);
  }

  private O phys(PhySettings settings) {
    phySettings = settings;
    return self();
  }
}
