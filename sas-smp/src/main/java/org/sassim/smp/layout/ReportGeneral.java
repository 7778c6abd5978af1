package org.sassim.smp.layout;

import java.time.Duration;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** REPORT GENERAL (10.4.3.4). */
public final class ReportGeneral {
  private static final Layout REQUEST = new Layout("REPORT GENERAL", 4);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 72, SmpFrame.EXPANDER_CHANGE_COUNT);
  public static final Field EXPANDER_ROUTE_INDEXES = RESPONSE.bytes("EXPANDER ROUTE INDEXES", 6, 7);
  public static final Flag LONG_RESPONSE = RESPONSE.bit("LONG RESPONSE", 8, 7);
  public static final Field NUMBER_OF_PHYS = RESPONSE.oneByte("NUMBER OF PHYS", 9);
  public static final Flag TABLE_TO_TABLE_SUPPORTED =
      RESPONSE.bit("TABLE TO TABLE SUPPORTED", 10, 7);
  public static final Flag ZONE_CONFIGURING = RESPONSE.bit("ZONE CONFIGURING", 10, 6);
  public static final Flag SELF_CONFIGURING = RESPONSE.bit("SELF CONFIGURING", 10, 5);
  public static final Flag STP_CONTINUE_AWT = RESPONSE.bit("STP CONTINUE AWT", 10, 4);
  public static final Flag OPEN_REJECT_RETRY_SUPPORTED =
      RESPONSE.bit("OPEN REJECT RETRY SUPPORTED", 10, 3);
  public static final Flag CONFIGURES_OTHERS = RESPONSE.bit("CONFIGURES OTHERS", 10, 2);
  public static final Flag CONFIGURING = RESPONSE.bit("CONFIGURING", 10, 1);
  public static final Flag EXTERNALLY_CONFIGURABLE_ROUTE_TABLE =
      RESPONSE.bit("EXTERNALLY CONFIGURABLE ROUTE TABLE", 10, 0);
  public static final Field ENCLOSURE_LOGICAL_IDENTIFIER =
      RESPONSE.address("ENCLOSURE LOGICAL IDENTIFIER", 12);
  public static final TimeField STP_BUS_INACTIVITY_TIME_LIMIT =
      new TimeField(
          RESPONSE.bytes("STP BUS INACTIVITY TIME LIMIT", 30, 31), Duration.ofNanos(100_000));
  public static final TimeField STP_MAXIMUM_CONNECT_TIME_LIMIT =
      new TimeField(
          RESPONSE.bytes("STP MAXIMUM CONNECT TIME LIMIT", 32, 33), Duration.ofNanos(100_000));
  public static final TimeField STP_SMP_I_T_NEXUS_LOSS_TIME =
      new TimeField(RESPONSE.bytes("STP SMP I_T NEXUS LOSS TIME", 34, 35), Duration.ofMillis(1));
  public static final Field NUMBER_OF_ZONE_GROUPS =
      RESPONSE.bits("NUMBER OF ZONE GROUPS", 36, 7, 6, Formats.names("128", "256"));
  public static final Flag ZONE_LOCKED = RESPONSE.bit("ZONE LOCKED", 36, 4);
  public static final Flag PHYSICAL_PRESENCE_SUPPORTED =
      RESPONSE.bit("PHYSICAL PRESENCE SUPPORTED", 36, 3);
  public static final Flag PHYSICAL_PRESENCE_ASSERTED =
      RESPONSE.bit("PHYSICAL PRESENCE ASSERTED", 36, 2);
  public static final Flag ZONING_SUPPORTED = RESPONSE.bit("ZONING SUPPORTED", 36, 1);
  public static final Flag ZONING_ENABLED = RESPONSE.bit("ZONING ENABLED", 36, 0);
  public static final Flag SAVING = RESPONSE.bit("SAVING", 37, 4);
  public static final Flag SAVING_ZONE_MANAGER_PASSWORD_SUPPORTED =
      RESPONSE.bit("SAVING ZONE MANAGER PASSWORD SUPPORTED", 37, 3);
  public static final Flag SAVING_ZONE_PHY_INFORMATION_SUPPORTED =
      RESPONSE.bit("SAVING ZONE PHY INFORMATION SUPPORTED", 37, 2);
  public static final Flag SAVING_ZONE_PERMISSION_TABLE_SUPPORTED =
      RESPONSE.bit("SAVING ZONE PERMISSION TABLE SUPPORTED", 37, 1);
  public static final Flag SAVING_ZONING_ENABLED_SUPPORTED =
      RESPONSE.bit("SAVING ZONING ENABLED SUPPORTED", 37, 0);
  public static final Field MAXIMUM_NUMBER_OF_ROUTED_SAS_ADDRESSES =
      RESPONSE.bytes("MAXIMUM NUMBER OF ROUTED SAS ADDRESSES", 38, 39);
  public static final Field ACTIVE_ZONE_MANAGER_SAS_ADDRESS =
      RESPONSE.address("ACTIVE ZONE MANAGER SAS ADDRESS", 40);
  public static final TimeField ZONE_LOCK_INACTIVITY_TIME_LIMIT =
      new TimeField(
          RESPONSE.bytes("ZONE LOCK INACTIVITY TIME LIMIT", 48, 49), Duration.ofMillis(100));
  public static final Field FIRST_ENCLOSURE_CONNECTOR_ELEMENT_INDEX =
      RESPONSE.oneByte("FIRST ENCLOSURE CONNECTOR ELEMENT INDEX", 53);
  public static final Field NUMBER_OF_ENCLOSURE_CONNECTOR_ELEMENT_INDEXES =
      RESPONSE.oneByte("NUMBER OF ENCLOSURE CONNECTOR ELEMENT INDEXES", 54);
  public static final Flag REDUCED_FUNCTIONALITY = RESPONSE.bit("REDUCED FUNCTIONALITY", 56, 7);
  public static final TimeField TIME_TO_REDUCED_FUNCTIONALITY =
      new TimeField(RESPONSE.oneByte("TIME TO REDUCED FUNCTIONALITY", 57), Duration.ofMillis(100));
  public static final TimeField INITIAL_TIME_TO_REDUCED_FUNCTIONALITY =
      new TimeField(
          RESPONSE.oneByte("INITIAL TIME TO REDUCED FUNCTIONALITY", 58), Duration.ofMillis(100));
  public static final TimeField MAXIMUM_REDUCED_FUNCTIONALITY_TIME =
      new TimeField(
          RESPONSE.oneByte("MAXIMUM REDUCED FUNCTIONALITY TIME", 59), Duration.ofSeconds(1));
  public static final Field LAST_STATUS_INDEX =
      RESPONSE.bytes("LAST SELF-CONFIGURATION STATUS DESCRIPTOR INDEX", 60, 61);
  public static final Field MAXIMUM_STORED_STATUSES =
      RESPONSE.bytes("MAXIMUM NUMBER OF STORED SELF-CONFIGURATION STATUS DESCRIPTORS", 62, 63);
  public static final Field LAST_PHY_EVENT_INDEX =
      RESPONSE.bytes("LAST PHY EVENT LIST DESCRIPTOR INDEX", 64, 65);
  public static final Field MAXIMUM_STORED_PHY_EVENTS =
      RESPONSE.bytes("MAXIMUM NUMBER OF STORED PHY EVENT LIST DESCRIPTORS", 66, 67);
  public static final TimeField STP_REJECT_TO_OPEN_LIMIT =
      new TimeField(RESPONSE.bytes("STP REJECT TO OPEN LIMIT", 68, 69), Duration.ofNanos(10_000));

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x00, REQUEST, RESPONSE).withLegacySizes(4, 28);

  private ReportGeneral() {}
}
