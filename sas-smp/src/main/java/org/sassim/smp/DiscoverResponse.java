package org.sassim.smp;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZonePhyFields;

/**
 * One phy and what is attached to it (10.4.3.10). A reserved code reads as {@code UNKNOWN}, {@code
 * NONE} or {@code DIRECT}; {@link #bytes} and {@link #toString} show it as it came.
 */
public final class DiscoverResponse extends SmpResponse {
  private final boolean isDescriptor;

  DiscoverResponse(byte[] frame) {
    this(frame, /* isDescriptor= */ false);
  }

  DiscoverResponse(byte[] frame, boolean isDescriptor) {
    super(Discover.FORMAT, frame);
    this.isDescriptor = isDescriptor;
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The address of the expander or port that this phy belongs to. */
  public SasAddress sasAddress() {
    return SasAddress.of(Discover.SAS_ADDRESS.getLongOrZero(fields()));
  }

  /** For a SATA device, the address of its STP/SATA bridge. */
  public SasAddress attachedSasAddress() {
    return SasAddress.of(Discover.ATTACHED_SAS_ADDRESS.getLongOrZero(fields()));
  }

  /** The identifier that the attached phy has in its own device. */
  public int attachedPhyIdentifier() {
    return Discover.ATTACHED_PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The name of the attached device; zero if it gave none. */
  public long attachedDeviceName() {
    return Discover.ATTACHED_DEVICE_NAME.getLongOrZero(fields());
  }

  /** Whether a SATA host is attached. */
  public boolean attachedSataHost() {
    return Discover.ATTACHED_SATA_HOST.getOrZero(fields());
  }

  /** Whether a SATA device is attached, though it may not be ready yet. */
  public boolean attachedSataDevice() {
    return Discover.ATTACHED_SATA_DEVICE.getOrZero(fields());
  }

  /** Whether a SATA port selector is attached. */
  public boolean attachedSataPortSelector() {
    return Discover.ATTACHED_SATA_PORT_SELECTOR.getOrZero(fields());
  }

  /** Whether the attached phy answers BREAK with BREAK_REPLY. */
  public boolean attachedBreakReplyCapable() {
    return Discover.ATTACHED_BREAK_REPLY_CAPABLE.getOrZero(fields());
  }

  /** The INSIDE ZPSDS PERSISTENT bit that the attached phy sent. */
  public boolean attachedInsideZpsdsPersistent() {
    return Discover.ATTACHED_INSIDE_ZPSDS_PERSISTENT.getOrZero(fields());
  }

  /** The REQUESTED INSIDE ZPSDS bit that the attached phy sent. */
  public boolean attachedRequestedInsideZpsds() {
    return Discover.ATTACHED_REQUESTED_INSIDE_ZPSDS.getOrZero(fields());
  }

  /** Why the attached phy ran its last link reset sequence. */
  public ResetReason attachedReason() {
    return resetReason(Discover.ATTACHED_REASON);
  }

  /** Why this phy ran its last link reset sequence. */
  public ResetReason reason() {
    return resetReason(Discover.REASON);
  }

  /** The rate that connections can use, or why the link is down. SAS-1.1 has only this rate. */
  public NegotiatedRate negotiatedLogicalLinkRate() {
    return negotiatedRate(Discover.NEGOTIATED_LOGICAL_LINK_RATE);
  }

  /** Above the logical link rate if the link is multiplexed. */
  public NegotiatedRate negotiatedPhysicalLinkRate() {
    return negotiatedRate(Discover.NEGOTIATED_PHYSICAL_LINK_RATE);
  }

  /** Whether the link runs with spread spectrum clocking. */
  public boolean negotiatedSsc() {
    return Discover.NEGOTIATED_SSC.getOrZero(fields());
  }

  /** Empty if it cannot be programmed. */
  public Optional<LinkRate> programmedMinimumRate() {
    return LinkRate.ofCode(Discover.PROGRAMMED_MINIMUM_RATE.getOrZero(fields()));
  }

  /** Empty if it cannot be programmed. */
  public Optional<LinkRate> programmedMaximumRate() {
    return LinkRate.ofCode(Discover.PROGRAMMED_MAXIMUM_RATE.getOrZero(fields()));
  }

  /** The slowest physical link rate of the phy. */
  public Optional<LinkRate> hardwareMinimumRate() {
    return LinkRate.ofCode(Discover.HARDWARE_MINIMUM_RATE.getOrZero(fields()));
  }

  /** The fastest physical link rate of the phy. */
  public Optional<LinkRate> hardwareMaximumRate() {
    return LinkRate.ofCode(Discover.HARDWARE_MAXIMUM_RATE.getOrZero(fields()));
  }

  /** Whether the phy can multiplex. */
  public boolean hardwareMuxingSupported() {
    return Discover.HARDWARE_MUXING_SUPPORTED.getOrZero(fields());
  }

  /** The SNW-3 bits (table 98) that the next link reset sequence will send. */
  public int programmedPhyCapabilities() {
    return Discover.PROGRAMMED_PHY_CAPABILITIES.getOrZero(fields());
  }

  /** The SNW-3 bits last sent; zero if the last sequence had no SNW-3. */
  public int currentPhyCapabilities() {
    return Discover.CURRENT_PHY_CAPABILITIES.getOrZero(fields());
  }

  /** The SNW-3 bits last received; zero if the last sequence had no SNW-3. */
  public int attachedPhyCapabilities() {
    return Discover.ATTACHED_PHY_CAPABILITIES.getOrZero(fields());
  }

  /** Moves whenever this phy causes Broadcast (Change). */
  public int phyChangeCount() {
    return Discover.PHY_CHANGE_COUNT.getOrZero(fields());
  }

  /** Whether the phy leads to a device inside the expander. */
  public boolean virtualPhy() {
    return Discover.VIRTUAL_PHY.getOrZero(fields());
  }

  /** How long a request waits on blocked partial pathways before pathway recovery. */
  public Duration partialPathwayTimeout() {
    return Discover.PARTIAL_PATHWAY_TIMEOUT_VALUE.get(fields());
  }

  /** The code of SES-2; zero if there is no connector information. */
  public int connectorType() {
    return Discover.CONNECTOR_TYPE.getOrZero(fields());
  }

  /** The SES element of the phy's connector; valid only with a connector type. */
  public int connectorElementIndex() {
    return Discover.CONNECTOR_ELEMENT_INDEX.getOrZero(fields());
  }

  /** The phy's lane in its connector; valid only with a connector type. */
  public int connectorPhysicalLink() {
    return Discover.CONNECTOR_PHYSICAL_LINK.getOrZero(fields());
  }

  /** A {@link SelfConfigurationStatus#type}, or zero for none. */
  public int selfConfigurationStatus() {
    return Discover.SELF_CONFIGURATION_STATUS.getOrZero(fields());
  }

  /** How many levels of expanders beyond this phy the expander has discovered. */
  public int selfConfigurationLevelsCompleted() {
    return Discover.SELF_CONFIGURATION_LEVELS_COMPLETED.getOrZero(fields());
  }

  /** The SMP target port that {@link #selfConfigurationStatus} is about. */
  public SasAddress selfConfigurationSasAddress() {
    return SasAddress.of(Discover.SELF_CONFIGURATION_SAS_ADDRESS.getLongOrZero(fields()));
  }

  /** Whether the expander enforces its zone permission table. */
  public boolean zoningEnabled() {
    return Discover.ZONING_ENABLED.getOrZero(fields());
  }

  /** The zone group of the phy. */
  public int zoneGroup() {
    return Discover.ZONE_GROUP.getOrZero(fields());
  }

  /** Whether the phy keeps its zone group when another device is attached. */
  public boolean zoneGroupPersistent() {
    return Discover.ZONE_GROUP_PERSISTENT.getOrZero(fields());
  }

  /** Whether the link lies inside a zoned portion of the domain. */
  public boolean insideZpsds() {
    return Discover.INSIDE_ZPSDS.getOrZero(fields());
  }

  /** Whether the phy stays inside the zoned portion across link resets. */
  public boolean insideZpsdsPersistent() {
    return Discover.INSIDE_ZPSDS_PERSISTENT.getOrZero(fields());
  }

  /** Whether the phy asks to be inside the zoned portion at its next link reset. */
  public boolean requestedInsideZpsds() {
    return Discover.REQUESTED_INSIDE_ZPSDS.getOrZero(fields());
  }

  /** Whether the expander withdrew that request at the last link reset. */
  public boolean requestedInsideZpsdsChangedByExpander() {
    return Discover.REQUESTED_INSIDE_ZPSDS_CHANGED_BY_EXPANDER.getOrZero(fields());
  }

  /** Can also be read from a refused descriptor of a list, such as that of a vacant phy. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(isDescriptor ? bytes() : fields());
  }

  /** What is attached, once it has identified itself. */
  public DeviceType attachedDeviceType() {
    return DeviceType.ofCode(Discover.ATTACHED_DEVICE_TYPE.getOrZero(fields()))
        .orElse(DeviceType.NONE);
  }

  /** The protocols for which the attached port is an initiator. */
  public Set<Protocol> attachedInitiatorProtocols() {
    return protocols(
        Discover.ATTACHED_SMP_INITIATOR,
        Discover.ATTACHED_SSP_INITIATOR,
        Discover.ATTACHED_STP_INITIATOR);
  }

  /** The protocols for which the attached port is a target; none for a SATA device. */
  public Set<Protocol> attachedTargetProtocols() {
    return protocols(
        Discover.ATTACHED_SMP_TARGET, Discover.ATTACHED_SSP_TARGET, Discover.ATTACHED_STP_TARGET);
  }

  /** How the phy routes when an expander is attached. */
  public RoutingAttribute routingAttribute() {
    return RoutingAttribute.ofCode(Discover.ROUTING_ATTRIBUTE.getOrZero(fields()))
        .orElse(RoutingAttribute.DIRECT);
  }

  /**
   * How long to wait before asking again, if the result is PHY BUSY. Unlike the other fields, it
   * can be read from a refusal. Zero gives no advice, and empty says to treat the phy as vacant.
   *
   * @throws IllegalStateException if the result is one that SAS-2 defines
   */
  public Optional<Duration> retryDelay() {
    return retryDelayTimer();
  }

  private NegotiatedRate negotiatedRate(Field field) {
    return NegotiatedRate.ofCode(field.getOrZero(fields())).orElse(NegotiatedRate.UNKNOWN);
  }

  private ResetReason resetReason(Field field) {
    return ResetReason.ofCode(field.getOrZero(fields())).orElse(ResetReason.UNKNOWN);
  }

  private Set<Protocol> protocols(Flag smp, Flag ssp, Flag stp) {
    Set<Protocol> protocols = EnumSet.noneOf(Protocol.class);
    if (smp.getOrZero(fields())) {
      protocols.add(Protocol.SMP);
    }
    if (ssp.getOrZero(fields())) {
      protocols.add(Protocol.SSP);
    }
    if (stp.getOrZero(fields())) {
      protocols.add(Protocol.STP);
    }
    return Collections.unmodifiableSet(protocols);
  }

  /** One copy of the zone phy information. A short descriptor has only the current one. */
  public ZonePhyInformation zonePhyInformation(ZoneValues values) {
    ZonePhyFields copy = ZonePhyFields.of(values.code());
    byte[] response = fields();
    return new ZonePhyInformation(
        copy.zoneGroup().getOrZero(response),
        copy.zoneGroupPersistent().getOrZero(response),
        copy.requestedInsideZpsds().getOrZero(response),
        copy.insideZpsdsPersistent().getOrZero(response));
  }

  /** One copy of the zoning enabled setting. A short descriptor has none. */
  public boolean zoningEnabled(ZoneValues values) {
    return ZonePhyFields.of(values.code()).zoningEnabled().getOrZero(fields());
  }
}
