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

  /** Whether its table-routed phys may be attached to those of another expander. */
  public boolean tableToTableSupported() {
    return ReportGeneral.TABLE_TO_TABLE_SUPPORTED.getOrZero(fields());
  }

  /** Whether the expander is locked and holds zoning values that are not yet active. */
  public boolean zoneConfiguring() {
    return ReportGeneral.ZONE_CONFIGURING.getOrZero(fields());
  }

  /** Whether the expander is changing its own route table. */
  public boolean selfConfiguring() {
    return ReportGeneral.SELF_CONFIGURING.getOrZero(fields());
  }

  /** Whether its STP ports keep their arbitration wait time after OPEN_REJECT (RETRY). */
  public boolean stpContinueAwt() {
    return ReportGeneral.STP_CONTINUE_AWT.getOrZero(fields());
  }

  /** Whether it answers RETRY in place of NO DESTINATION while it is configuring. */
  public boolean openRejectRetrySupported() {
    return ReportGeneral.OPEN_REJECT_RETRY_SUPPORTED.getOrZero(fields());
  }

  /** Whether it fills the tables of externally configurable expanders. */
  public boolean configuresOthers() {
    return ReportGeneral.CONFIGURES_OTHERS.getOrZero(fields());
  }

  /** Self configuring or zone configuring. */
  public boolean configuring() {
    return ReportGeneral.CONFIGURING.getOrZero(fields());
  }

  /** Whether others must fill the route table, by CONFIGURE ROUTE INFORMATION. */
  public boolean externallyConfigurableRouteTable() {
    return ReportGeneral.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.getOrZero(fields());
  }

  /** The identifier that the enclosure has in SES; zero if there is none. */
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

  /** Whether a zone manager holds the lock. */
  public boolean zoneLocked() {
    return ReportGeneral.ZONE_LOCKED.getOrZero(fields());
  }

  /** Whether physical presence can stand in for the zone manager password. */
  public boolean physicalPresenceSupported() {
    return ReportGeneral.PHYSICAL_PRESENCE_SUPPORTED.getOrZero(fields());
  }

  /** Whether physical presence is detected now. */
  public boolean physicalPresenceAsserted() {
    return ReportGeneral.PHYSICAL_PRESENCE_ASSERTED.getOrZero(fields());
  }

  /** Whether this is a zoning expander. */
  public boolean zoningSupported() {
    return ReportGeneral.ZONING_SUPPORTED.getOrZero(fields());
  }

  /** Whether the expander enforces its zone permission table. */
  public boolean zoningEnabled() {
    return ReportGeneral.ZONING_ENABLED.getOrZero(fields());
  }

  /** Whether zoning values are being saved now. */
  public boolean saving() {
    return ReportGeneral.SAVING.getOrZero(fields());
  }

  /** Whether the zone manager password can outlast a loss of power. */
  public boolean savingZoneManagerPasswordSupported() {
    return ReportGeneral.SAVING_ZONE_MANAGER_PASSWORD_SUPPORTED.getOrZero(fields());
  }

  /** Whether the zone phy information can outlast a loss of power. */
  public boolean savingZonePhyInformationSupported() {
    return ReportGeneral.SAVING_ZONE_PHY_INFORMATION_SUPPORTED.getOrZero(fields());
  }

  /** Whether the zone permission table can outlast a loss of power. */
  public boolean savingZonePermissionTableSupported() {
    return ReportGeneral.SAVING_ZONE_PERMISSION_TABLE_SUPPORTED.getOrZero(fields());
  }

  /** Whether the ZONING ENABLED bit can outlast a loss of power. */
  public boolean savingZoningEnabledSupported() {
    return ReportGeneral.SAVING_ZONING_ENABLED_SUPPORTED.getOrZero(fields());
  }

  /** The size of an expander-based route table; zero if there is none. */
  public int maximumNumberOfRoutedSasAddresses() {
    return ReportGeneral.MAXIMUM_NUMBER_OF_ROUTED_SAS_ADDRESSES.getOrZero(fields());
  }

  /** The zone manager that locked the expander last; zero if none has. */
  public SasAddress activeZoneManagerSasAddress() {
    return SasAddress.of(ReportGeneral.ACTIVE_ZONE_MANAGER_SAS_ADDRESS.getLongOrZero(fields()));
  }

  /** How long the zone manager may stay silent before it loses the lock. */
  public Duration zoneLockInactivityTimeLimit() {
    return ReportGeneral.ZONE_LOCK_INACTIVITY_TIME_LIMIT.get(fields());
  }

  /** The lowest SES element among the enclosure's connectors for end devices. */
  public int firstEnclosureConnectorElementIndex() {
    return ReportGeneral.FIRST_ENCLOSURE_CONNECTOR_ELEMENT_INDEX.getOrZero(fields());
  }

  /** How many of the enclosure's phys have a connector for an end device. */
  public int numberOfEnclosureConnectorElementIndexes() {
    return ReportGeneral.NUMBER_OF_ENCLOSURE_CONNECTOR_ELEMENT_INDEXES.getOrZero(fields());
  }

  /** Whether reduced functionality is announced or under way (4.6.8). */
  public boolean reducedFunctionality() {
    return ReportGeneral.REDUCED_FUNCTIONALITY.getOrZero(fields());
  }

  /** The time left before an announced reduction begins. */
  public Duration timeToReducedFunctionality() {
    return ReportGeneral.TIME_TO_REDUCED_FUNCTIONALITY.get(fields());
  }

  /** The time from the announcement of a reduction to its start. */
  public Duration initialTimeToReducedFunctionality() {
    return ReportGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY.get(fields());
  }

  /** The longest that a reduction lasts. */
  public Duration maximumReducedFunctionalityTime() {
    return ReportGeneral.MAXIMUM_REDUCED_FUNCTIONALITY_TIME.get(fields());
  }

  /** The index of the newest self-configuration status; zero if there is none. */
  public int lastSelfConfigurationStatusIndex() {
    return ReportGeneral.LAST_STATUS_INDEX.getOrZero(fields());
  }

  /** How many self-configuration statuses are kept. */
  public int maximumStoredSelfConfigurationStatuses() {
    return ReportGeneral.MAXIMUM_STORED_STATUSES.getOrZero(fields());
  }

  /** The index of the newest descriptor in the phy event list; zero if there is none. */
  public int lastPhyEventListIndex() {
    return ReportGeneral.LAST_PHY_EVENT_INDEX.getOrZero(fields());
  }

  /** How many descriptors the phy event list keeps. */
  public int maximumStoredPhyEvents() {
    return ReportGeneral.MAXIMUM_STORED_PHY_EVENTS.getOrZero(fields());
  }

  /** 128 or 256; meaningful only if zoning is supported. */
  public int numberOfZoneGroups() {
    return 128 << ReportGeneral.NUMBER_OF_ZONE_GROUPS.getOrZero(fields());
  }
}
