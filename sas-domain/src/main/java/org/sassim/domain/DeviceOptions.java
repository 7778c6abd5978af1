package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.Call;
import org.sassim.link.Protocol;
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

  private @Nullable ImmutableSet<Protocol> claimedInitiators;
  private @Nullable ImmutableSet<Protocol> claimedTargets;

  /** The given options in their order, from which the domain can be printed as a script. */
  final List<Call> calls = new ArrayList<>();

  /** The names of the given options and of those they imply, to warn of any that is ignored. */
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
    return chose("sasAddress", sasAddress);
  }

  /** The fastest physical link rate. */
  @CanIgnoreReturnValue
  public final O maxRate(LinkRate rate) {
    phySettings = phySettings.withMaxRate(rate);
    return chose("maxRate", rate);
  }

  /** The slowest physical link rate. */
  @CanIgnoreReturnValue
  public final O minRate(LinkRate rate) {
    phySettings = phySettings.withMinRate(rate);
    return chose("minRate", rate);
  }

  /** The only speed negotiation windows in which to take part. */
  @CanIgnoreReturnValue
  public final O windows(SpeedWindow... windows) {
    phySettings = phySettings.withWindows(ImmutableSet.copyOf(windows));
    return chose("windows", (Object) windows);
  }

  /** The only settings to offer in SNW-3: rates, each with or without SSC. */
  @CanIgnoreReturnValue
  public final O supportedSettings(SupportedSetting... settings) {
    phySettings = phySettings.withSupportedSettings(ImmutableSet.copyOf(settings));
    return chose("supportedSettings", (Object) settings);
  }

  /** Asks for two logical links of this rate. The other end must ask for multiplexing too. */
  @CanIgnoreReturnValue
  public final O multiplexing(LinkRate logicalRate) {
    phySettings = phySettings.withMultiplexing(logicalRate);
    return chose("multiplexing", logicalRate);
  }

  /** How often to retry a failed phy reset sequence: 10 to 500 ms. */
  @CanIgnoreReturnValue
  public final O hotPlugTimeout(Duration timeout) {
    phySettings = phySettings.withHotPlugTimeout(timeout);
    return chose("hotPlugTimeout", timeout);
  }

  /**
   * Makes the device one of SAS-1.1: at most 3 Gbps, and no REASON or BREAK_REPLY. An expander also
   * gives short SMP responses, and has no list functions and no table-to-table attachment.
   */
  @CanIgnoreReturnValue
  public final O sas11() {
    sas11 = true;
    phySettings = phySettings.asSas11();
    return chose("sas11");
  }

  /**
   * The protocols of which its IDENTIFY address frames claim that it is an initiator and a target,
   * in place of the true ones. It serves no more than before, and an end device rejects connections
   * for what it does not claim.
   */
  @CanIgnoreReturnValue
  public final O claims(Set<Protocol> initiator, Set<Protocol> target) {
    claimedInitiators = Sets.immutableEnumSet(initiator);
    claimedTargets = Sets.immutableEnumSet(target);
    return chose("claims", claimedInitiators, claimedTargets);
  }

  abstract O self();

  @CanIgnoreReturnValue
  final O chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    given.add(option);
    return self();
  }

  final ImmutableSet<Protocol> initiatorsOr(Set<Protocol> own) {
    return claimedInitiators != null ? claimedInitiators : Sets.immutableEnumSet(own);
  }

  final ImmutableSet<Protocol> targetsOr(Set<Protocol> own) {
    return claimedTargets != null ? claimedTargets : Sets.immutableEnumSet(own);
  }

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
}
