package org.sassim.smp;

import java.time.Duration;
import org.sassim.link.SasAddress;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.SmpFrame;

/** What a device says about itself (10.4.3.4). */
public final class ReportGeneralResponse extends SmpResponse {
  ReportGeneralResponse(byte[] frame) {
    super(ReportGeneral.FORMAT, frame);
  }

  /** Moves whenever the expander originates Broadcast (Change). */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The entries for each phy of a phy-based route table; zero if there is none. */
  public int expanderRouteIndexes() {
    return ReportGeneral.EXPANDER_ROUTE_INDEXES.getOrZero(fields());
  }

  /** Whether requests may use their length fields; false for SAS-1.1. */
  public boolean longResponse() {
    return ReportGeneral.LONG_RESPONSE.getOrZero(fields());
  }

  /** Virtual and vacant phys count too. */
  public int numberOfPhys() {
    return ReportGeneral.NUMBER_OF_PHYS.getOrZero(fields());
  }

  public boolean tableToTableSupported() {
    return ReportGeneral.TABLE_TO_TABLE_SUPPORTED.getOrZero(fields());
  }

  public boolean zoneConfiguring() {
    return ReportGeneral.ZONE_CONFIGURING.getOrZero(fields());
  }

  public boolean selfConfiguring() {
    return ReportGeneral.SELF_CONFIGURING.getOrZero(fields());
  }

  public boolean stpContinueAwt() {
    return ReportGeneral.STP_CONTINUE_AWT.getOrZero(fields());
  }

  public boolean openRejectRetrySupported() {
    return ReportGeneral.OPEN_REJECT_RETRY_SUPPORTED.getOrZero(fields());
  }

  public boolean configuresOthers() {
    return ReportGeneral.CONFIGURES_OTHERS.getOrZero(fields());
  }

  /** Self configuring or zone configuring. */
  public boolean configuring() {
    return ReportGeneral.CONFIGURING.getOrZero(fields());
  }

  public boolean externallyConfigurableRouteTable() {
    return ReportGeneral.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.getOrZero(fields());
  }

  public long enclosureLogicalIdentifier() {
    return ReportGeneral.ENCLOSURE_LOGICAL_IDENTIFIER.getLongOrZero(fields());
  }

  /** Zero means no limit. */
  public Duration stpBusInactivityTimeLimit() {
    return ReportGeneral.STP_BUS_INACTIVITY_TIME_LIMIT.get(fields());
  }

  /** Zero means no limit. */
  public Duration stpMaximumConnectTimeLimit() {
    return ReportGeneral.STP_MAXIMUM_CONNECT_TIME_LIMIT.get(fields());
  }

  /** Zero means the vendor's choice, and 65,535 ms never. */
  public Duration stpSmpNexusLossTime() {
    return ReportGeneral.STP_SMP_I_T_NEXUS_LOSS_TIME.get(fields());
  }

  /** Zero means the vendor's choice. */
  public Duration stpRejectToOpenLimit() {
    return ReportGeneral.STP_REJECT_TO_OPEN_LIMIT.get(fields());
  }

  public boolean zoneLocked() {
    return ReportGeneral.ZONE_LOCKED.getOrZero(fields());
  }

  public boolean physicalPresenceSupported() {
    return ReportGeneral.PHYSICAL_PRESENCE_SUPPORTED.getOrZero(fields());
  }

  public boolean physicalPresenceAsserted() {
    return ReportGeneral.PHYSICAL_PRESENCE_ASSERTED.getOrZero(fields());
  }

  public boolean zoningSupported() {
    return ReportGeneral.ZONING_SUPPORTED.getOrZero(fields());
  }

  public boolean zoningEnabled() {
    return ReportGeneral.ZONING_ENABLED.getOrZero(fields());
  }

  public boolean saving() {
    return ReportGeneral.SAVING.getOrZero(fields());
  }

  public boolean savingZoneManagerPasswordSupported() {
    return ReportGeneral.SAVING_ZONE_MANAGER_PASSWORD_SUPPORTED.getOrZero(fields());
  }

  public boolean savingZonePhyInformationSupported() {
    return ReportGeneral.SAVING_ZONE_PHY_INFORMATION_SUPPORTED.getOrZero(fields());
  }

  public boolean savingZonePermissionTableSupported() {
    return ReportGeneral.SAVING_ZONE_PERMISSION_TABLE_SUPPORTED.getOrZero(fields());
  }

  public boolean savingZoningEnabledSupported() {
    return ReportGeneral.SAVING_ZONING_ENABLED_SUPPORTED.getOrZero(fields());
  }

  /** The size of an expander-based route table; zero if there is none. */
  public int maximumNumberOfRoutedSasAddresses() {
    return ReportGeneral.MAXIMUM_NUMBER_OF_ROUTED_SAS_ADDRESSES.getOrZero(fields());
  }

  public SasAddress activeZoneManagerSasAddress() {
    return SasAddress.of(ReportGeneral.ACTIVE_ZONE_MANAGER_SAS_ADDRESS.getLongOrZero(fields()));
  }

  public Duration zoneLockInactivityTimeLimit() {
    return ReportGeneral.ZONE_LOCK_INACTIVITY_TIME_LIMIT.get(fields());
  }

  public int firstEnclosureConnectorElementIndex() {
    return ReportGeneral.FIRST_ENCLOSURE_CONNECTOR_ELEMENT_INDEX.getOrZero(fields());
  }

  public int numberOfEnclosureConnectorElementIndexes() {
    return ReportGeneral.NUMBER_OF_ENCLOSURE_CONNECTOR_ELEMENT_INDEXES.getOrZero(fields());
  }

  /** Whether reduced functionality is announced or under way (4.6.8). */
  public boolean reducedFunctionality() {
    return ReportGeneral.REDUCED_FUNCTIONALITY.getOrZero(fields());
  }

  public Duration timeToReducedFunctionality() {
    return ReportGeneral.TIME_TO_REDUCED_FUNCTIONALITY.get(fields());
  }

  public Duration initialTimeToReducedFunctionality() {
    return ReportGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.get(fields());
  }

  public Duration maximumReducedFunctionalityTime() {
    return ReportGeneral.MAXIMUM_REDUCED_FUNCTIONALITY_TIME.get(fields());
  }

  public int lastSelfConfigurationStatusIndex() {
    return ReportGeneral.LAST_STATUS_INDEX.getOrZero(fields());
  }

  public int maximumStoredSelfConfigurationStatuses() {
    return ReportGeneral.MAXIMUM_STORED_STATUSES.getOrZero(fields());
  }

  public int lastPhyEventListIndex() {
    return ReportGeneral.LAST_PHY_EVENT_INDEX.getOrZero(fields());
  }

  public int maximumStoredPhyEvents() {
    return ReportGeneral.MAXIMUM_STORED_PHY_EVENTS.getOrZero(fields());
  }

  /** 128 or 256; meaningful only if zoning is supported. */
  public int numberOfZoneGroups() {
    return 128 << ReportGeneral.NUMBER_OF_ZONE_GROUPS.getOrZero(fields());
  }
}
