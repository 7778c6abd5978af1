package org.sassim.expander.management;

import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.expander.zoning.ZoneViews;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/** The fields of a DISCOVER response (table 269), from the state of a phy. */
final class PhyReport {
  private final Expander expander;
  private final PhyResets resets;
  private final ZoneViews zones;
  private final boolean virtualPhysReportBreakReply;
  private boolean staleAttachedAddresses;

  PhyReport(Expander expander, PhyResets resets, boolean virtualPhysReportBreakReply) {
    this.virtualPhysReportBreakReply = virtualPhysReportBreakReply;
    this.expander = expander;
    this.resets = resets;
    this.zones = new ZoneViews(expander.zoning());
  }

  void setStaleAttachedAddresses(boolean stale) {
    staleAttachedAddresses = stale;
  }

  /** The whole DISCOVER response. That of a vacant phy has nothing but its identifier. */
  byte[] describe(ExpanderPhy phy, boolean vacant) {
    byte[] response = Discover.FORMAT.newResponse(expander.changeCount());
    SmpFrame.PHY_IDENTIFIER.set(response, phy.identifier());
    if (vacant) {
      SmpHeader.FUNCTION_RESULT.set(response, SmpResult.PHY_VACANT.code());
    } else {
      fill(response, phy);
    }
    return response;
  }

  void fill(byte[] response, ExpanderPhy phy) {
    if (staleAttachedAddresses) {
      Discover.ATTACHED_SAS_ADDRESS.set(response, phy.link().lastAttachedAddress().toLong());
    }
    Discover.SAS_ADDRESS.set(response, expander.sasAddress().toLong());
    Discover.PHY_CHANGE_COUNT.set(response, phy.changeCount());
    Discover.VIRTUAL_PHY.set(response, phy.isVirtual());
    Discover.PARTIAL_PATHWAY_TIMEOUT_VALUE.field().set(response, phy.partialPathwayTimeout());
    Discover.ROUTING_ATTRIBUTE.set(response, phy.routingAttribute().code());
    Discover.REASON.set(response, phy.link().reason().code());
    fillNegotiatedRates(response, phy);
    fillPhyLayer(response, phy.layer().management());
    fillSelfConfiguration(response, phy);
    zones.fillPhy(response, phy.identifier());
    phy.link().attached().ifPresent(attached -> fillAttached(response, attached, phy));
    if (phy.hasSataDevice()) {
      Discover.ATTACHED_SAS_ADDRESS.set(response, phy.bridge().sasAddress().toLong());
      Discover.ATTACHED_DEVICE_NAME.set(response, phy.bridge().deviceName().toLong());
    }
  }

  private void fillNegotiatedRates(byte[] response, ExpanderPhy phy) {
    boolean resetting = resets.isInProgress(phy);
    NegotiatedRate logical =
        resetting ? NegotiatedRate.RESET_IN_PROGRESS : phy.link().negotiatedLogicalRate();
    NegotiatedRate physical =
        resetting ? NegotiatedRate.RESET_IN_PROGRESS : phy.link().negotiatedPhysicalRate();
    Discover.NEGOTIATED_LOGICAL_LINK_RATE.set(
        response, (expander.settings().sas11() ? inSas11(logical) : logical).code());
    Discover.NEGOTIATED_PHYSICAL_LINK_RATE.set(response, physical.code());
  }

  private static NegotiatedRate inSas11(NegotiatedRate rate) {
    return switch (rate) {
      case RESET_IN_PROGRESS -> NegotiatedRate.UNKNOWN;
      case UNSUPPORTED_PHY_ATTACHED -> NegotiatedRate.PHY_RESET_PROBLEM;
      default -> rate;
    };
  }

  private static void fillPhyLayer(byte[] response, PhyManagement phy) {
    Discover.HARDWARE_MINIMUM_RATE.set(response, phy.hardwareMinRate().code());
    Discover.HARDWARE_MAXIMUM_RATE.set(response, phy.hardwareMaxRate().code());
    Discover.PROGRAMMED_MINIMUM_RATE.set(response, phy.programmedMinRate().code());
    Discover.PROGRAMMED_MAXIMUM_RATE.set(response, phy.programmedMaxRate().code());
    Discover.PROGRAMMED_PHY_CAPABILITIES.set(
        response, Integer.toUnsignedLong(phy.programmedCapabilities()));
    Discover.CURRENT_PHY_CAPABILITIES.set(
        response, Integer.toUnsignedLong(phy.currentCapabilities()));
    Discover.ATTACHED_PHY_CAPABILITIES.set(
        response, Integer.toUnsignedLong(phy.attachedCapabilities()));
    Discover.NEGOTIATED_SSC.set(response, phy.negotiatedSsc());
    Discover.HARDWARE_MUXING_SUPPORTED.set(response, phy.supportsMultiplexing());
    Discover.ATTACHED_SATA_DEVICE.set(response, phy.isSataDeviceAttached());
    Discover.ATTACHED_SATA_PORT_SELECTOR.set(response, phy.isPortSelectorAttached());
  }

  private void fillSelfConfiguration(byte[] response, ExpanderPhy phy) {
    Discover.SELF_CONFIGURATION_LEVELS_COMPLETED.set(
        response,
        Math.min(
            phy.selfConfigurationLevelsCompleted(),
            Discover.SELF_CONFIGURATION_LEVELS_COMPLETED.max()));
    expander
        .selfConfigurationStatuses()
        .newest(status -> status.phyIdentifier() == phy.identifier())
        .ifPresent(
            status -> {
              Discover.SELF_CONFIGURATION_STATUS.set(response, status.type());
              Discover.SELF_CONFIGURATION_SAS_ADDRESS.set(response, status.sasAddress().toLong());
            });
  }

  private void fillAttached(byte[] response, IdentifyFrame attached, ExpanderPhy phy) {
    Discover.setAttached(response, attached);
    if (expander.settings().sas11()) {
      return; // The other fields are reserved there.
    }
    if (phy.isVirtual()) {
      Discover.ATTACHED_BREAK_REPLY_CAPABLE.set(response, virtualPhysReportBreakReply);
    } else {
      Discover.ATTACHED_REASON.set(response, attached.reasonCode());
      Discover.ATTACHED_INSIDE_ZPSDS_PERSISTENT.set(response, attached.insideZpsdsPersistent());
      Discover.ATTACHED_REQUESTED_INSIDE_ZPSDS.set(response, attached.requestedInsideZpsds());
      Discover.ATTACHED_BREAK_REPLY_CAPABLE.set(response, attached.breakReplyCapable());
    }
  }
}
