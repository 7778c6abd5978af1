package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.Call;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;

/** Where an expander's virtual phy is, and what DISCOVER finds attached to it. */
public final class VirtualPhyOptions {
  /** The low bits in which the port's address and its name differ from the expander's address. */
  private static final long ADDRESS_BITS = 0x7D;

  private static final long NAME_BITS = 0x7E;
  private static final int HIGHEST_PHY = 254;

  @Nullable Integer identifier;
  private @Nullable SasAddress address;
  private ImmutableSet<Protocol> initiators = ImmutableSet.of();
  private ImmutableSet<Protocol> targets = ImmutableSet.of(Protocol.SSP);
  private int attachedPhy;

  final List<Call> calls = new ArrayList<>();

  VirtualPhyOptions() {}

  /** Its phy identifier; by default the last. The one after the last adds a phy to the expander. */
  @CanIgnoreReturnValue
  public VirtualPhyOptions at(int phy) {
    identifier = checkIdentifier(phy);
    return chose("at", phy);
  }

  /** The address of the enclosure's port. */
  @CanIgnoreReturnValue
  public VirtualPhyOptions sasAddress(long sasAddress) {
    address = DeviceOptions.validAddress(sasAddress);
    return chose("sasAddress", sasAddress);
  }

  /**
   * The protocols of which the port claims to be an initiator and a target. By default it claims
   * what it is, an SSP target alone, and it serves no more whatever it claims.
   */
  @CanIgnoreReturnValue
  public VirtualPhyOptions claims(Set<Protocol> initiator, Set<Protocol> target) {
    initiators = Sets.immutableEnumSet(initiator);
    targets = Sets.immutableEnumSet(target);
    return chose("claims", initiators, targets);
  }

  /** The ATTACHED PHY IDENTIFIER; by default 0. */
  @CanIgnoreReturnValue
  public VirtualPhyOptions attachedPhy(int phy) {
    attachedPhy = checkIdentifier(phy);
    return chose("attachedPhy", phy);
  }

  IdentifyFrame identity(SasAddress expander) {
    return IdentifyFrame.of(
        DeviceType.END_DEVICE,
        initiators,
        targets,
        SasAddress.of(expander.toLong() ^ NAME_BITS),
        address == null ? SasAddress.of(expander.toLong() ^ ADDRESS_BITS) : address,
        attachedPhy);
  }

  private static int checkIdentifier(int phy) {
    checkArgument(
        phy >= 0 && phy <= HIGHEST_PHY, "a phy identifier is 0 to %s, not %s", HIGHEST_PHY, phy);
    return phy;
  }

  private VirtualPhyOptions chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    return this;
  }
}
