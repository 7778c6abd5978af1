package org.sassim.expander;

import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.device.ExpanderCore;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.smp.layout.ZonePhyFields;
import org.sassim.transport.layout.SmpHeader;

/** What the hardware knows of a phy, in the fields of a DISCOVER response (table 269). */
final class PhyRegisters {
  private PhyRegisters() {}

  /** The response for a phy. For a vacant one it has only the result and the identifier. */
  static DiscoverResponse describe(ExpanderCore expander, ExpanderPhy phy) {
    byte[] response = Discover.FORMAT.newResponse(expander.changeCount());
    SmpFrame.PHY_IDENTIFIER.set(response, phy.identifier());
    if (phy.isVacant()) {
      SmpHeader.FUNCTION_RESULT.set(response, SmpResult.PHY_VACANT.code());
    } else {
      fill(response, expander, phy);
    }
    return Smp.discover(phy.identifier()).readResponse(response);
  }

  private static void fill(byte[] response, ExpanderCore expander, ExpanderPhy phy) {
    boolean sas11 = expander.settings().sas11();
    Discover.SAS_ADDRESS.set(response, expander.sasAddress().toLong());
    Discover.PHY_CHANGE_COUNT.set(response, phy.changeCount());
    Discover.VIRTUAL_PHY.set(response, phy.isVirtual());
    Discover.PARTIAL_PATHWAY_TIMEOUT_VALUE.field().set(response, phy.partialPathwayTimeout());
    Discover.ROUTING_ATTRIBUTE.set(response, phy.routingAttribute().code());
    Discover.REASON.set(response, phy.link().reason().code());
    fillNegotiatedRates(response, phy, sas11);
    fillPhyLayer(response, phy.layer().management());
    if (!isPristine(expander.zoning())) {
      fillZoning(response, expander.zoning(), phy.identifier());
    }
    phy.link().attached().ifPresent(attached -> Discover.setAttached(response, attached));
    // These fields are reserved in SAS-1.1, and zero for a virtual phy.
    if (!sas11 && !phy.isVirtual()) {
      phy.link().attached().ifPresent(attached -> fillAttachedOfSas2(response, attached));
    }
    if (phy.hasSataDevice()) {
      Discover.ATTACHED_SAS_ADDRESS.set(response, phy.bridge().sasAddress().toLong());
      Discover.ATTACHED_DEVICE_NAME.set(response, phy.bridge().deviceName().toLong());
    }
  }

  private static void fillNegotiatedRates(byte[] response, ExpanderPhy phy, boolean sas11) {
    boolean resetting = phy.isResetInProgress();
    NegotiatedRate logical =
        resetting ? NegotiatedRate.RESET_IN_PROGRESS : phy.link().negotiatedLogicalRate();
    NegotiatedRate physical =
        resetting ? NegotiatedRate.RESET_IN_PROGRESS : phy.link().negotiatedPhysicalRate();
    Discover.NEGOTIATED_LOGICAL_LINK_RATE.set(
        response, (sas11 ? inSas11(logical) : logical).code());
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

  private static void fillAttachedOfSas2(byte[] response, IdentifyFrame attached) {
    Discover.ATTACHED_REASON.set(response, attached.reasonCode());
    Discover.ATTACHED_INSIDE_ZPSDS_PERSISTENT.set(response, attached.insideZpsdsPersistent());
    Discover.ATTACHED_REQUESTED_INSIDE_ZPSDS.set(response, attached.requestedInsideZpsds());
    Discover.ATTACHED_BREAK_REPLY_CAPABLE.set(response, attached.breakReplyCapable());
  }

  /** Whether every value is still the default, for which DISCOVER has zeros. */
  private static boolean isPristine(Zoning zoning) {
    return zoning.values(ZoneValues.CURRENT).equals(ZoneConfiguration.DEFAULT)
        && zoning.values(ZoneValues.SHADOW).equals(ZoneConfiguration.DEFAULT)
        && zoning.values(ZoneValues.SAVED).equals(ZoneConfiguration.DEFAULT);
  }

  private static void fillZoning(byte[] response, Zoning zoning, int phy) {
    ZonePhyInformation current = zoning.values(ZoneValues.CURRENT).phy(phy);
    for (ZoneValues copy : ZoneValues.values()) {
      ZoneConfiguration values = zoning.values(copy);
      ZonePhyInformation information = values.phy(phy);
      boolean isCurrent =
          copy == ZoneValues.CURRENT || (copy == ZoneValues.SHADOW && information.equals(current));
      ZonePhyFields fields = ZonePhyFields.of(copy.code());
      fields.zoningEnabled().set(response, values.isEnabled());
      fields
          .zoneGroup()
          .set(
              response,
              isCurrent && zoning.isInside(phy) ? ZoneGroups.ALL_ACCESS : information.zoneGroup());
      fields.zoneGroupPersistent().set(response, information.zoneGroupPersistent());
      fields.requestedInsideZpsds().set(response, information.requestedInsideZpsds());
      fields.insideZpsdsPersistent().set(response, information.insideZpsdsPersistent());
    }
    Discover.INSIDE_ZPSDS.set(response, zoning.isInside(phy));
    Discover.REQUESTED_INSIDE_ZPSDS_CHANGED_BY_EXPANDER.set(
        response, zoning.boundaries().withdrewRequest(phy));
  }
}
