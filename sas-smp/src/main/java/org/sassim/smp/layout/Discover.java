package org.sassim.smp.layout;

import java.time.Duration;
import java.util.stream.Stream;
import org.sassim.link.Protocol;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** DISCOVER (10.4.3.10). */
public final class Discover {
  private static final Layout REQUEST = SmpFrame.layout("DISCOVER", 12, SmpFrame.PHY_IDENTIFIER);
  public static final Flag IGNORE_ZONE_GROUP = REQUEST.bit("IGNORE ZONE GROUP", 8, 0);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 108, SmpFrame.EXPANDER_CHANGE_COUNT, SmpFrame.PHY_IDENTIFIER);
  public static final Field ATTACHED_DEVICE_TYPE =
      RESPONSE.bits("ATTACHED DEVICE TYPE", 12, 6, 4, CodeNames.DEVICE_TYPE);
  public static final Field ATTACHED_REASON =
      RESPONSE.bits("ATTACHED REASON", 12, 3, 0, CodeNames.REASON);
  public static final Field NEGOTIATED_LOGICAL_LINK_RATE =
      RESPONSE.bits("NEGOTIATED LOGICAL LINK RATE", 13, 3, 0, CodeNames.RATE);
  public static final Flag ATTACHED_SSP_INITIATOR = RESPONSE.bit("ATTACHED SSP INITIATOR", 14, 3);
  public static final Flag ATTACHED_STP_INITIATOR = RESPONSE.bit("ATTACHED STP INITIATOR", 14, 2);
  public static final Flag ATTACHED_SMP_INITIATOR = RESPONSE.bit("ATTACHED SMP INITIATOR", 14, 1);
  public static final Flag ATTACHED_SATA_HOST = RESPONSE.bit("ATTACHED SATA HOST", 14, 0);
  public static final Flag ATTACHED_SATA_PORT_SELECTOR =
      RESPONSE.bit("ATTACHED SATA PORT SELECTOR", 15, 7);
  public static final Flag ATTACHED_SSP_TARGET = RESPONSE.bit("ATTACHED SSP TARGET", 15, 3);
  public static final Flag ATTACHED_STP_TARGET = RESPONSE.bit("ATTACHED STP TARGET", 15, 2);
  public static final Flag ATTACHED_SMP_TARGET = RESPONSE.bit("ATTACHED SMP TARGET", 15, 1);
  public static final Flag ATTACHED_SATA_DEVICE = RESPONSE.bit("ATTACHED SATA DEVICE", 15, 0);
  public static final Field SAS_ADDRESS = RESPONSE.address("SAS ADDRESS", 16);
  public static final Field ATTACHED_SAS_ADDRESS = RESPONSE.address("ATTACHED SAS ADDRESS", 24);
  public static final Field ATTACHED_PHY_IDENTIFIER =
      RESPONSE.oneByte("ATTACHED PHY IDENTIFIER", 32);
  public static final Flag ATTACHED_INSIDE_ZPSDS_PERSISTENT =
      RESPONSE.bit("ATTACHED INSIDE ZPSDS PERSISTENT", 33, 2);
  public static final Flag ATTACHED_REQUESTED_INSIDE_ZPSDS =
      RESPONSE.bit("ATTACHED REQUESTED INSIDE ZPSDS", 33, 1);
  public static final Flag ATTACHED_BREAK_REPLY_CAPABLE =
      RESPONSE.bit("ATTACHED BREAK_REPLY CAPABLE", 33, 0);
  public static final Field PROGRAMMED_MINIMUM_RATE =
      RESPONSE.bits("PROGRAMMED MINIMUM PHYSICAL LINK RATE", 40, 7, 4, CodeNames.OPTIONAL_RATE);
  public static final Field HARDWARE_MINIMUM_RATE =
      RESPONSE.bits("HARDWARE MINIMUM PHYSICAL LINK RATE", 40, 3, 0, CodeNames.OPTIONAL_RATE);
  public static final Field PROGRAMMED_MAXIMUM_RATE =
      RESPONSE.bits("PROGRAMMED MAXIMUM PHYSICAL LINK RATE", 41, 7, 4, CodeNames.OPTIONAL_RATE);
  public static final Field HARDWARE_MAXIMUM_RATE =
      RESPONSE.bits("HARDWARE MAXIMUM PHYSICAL LINK RATE", 41, 3, 0, CodeNames.OPTIONAL_RATE);
  public static final Field PHY_CHANGE_COUNT = RESPONSE.oneByte("PHY CHANGE COUNT", 42);
  public static final Flag VIRTUAL_PHY = RESPONSE.bit("VIRTUAL PHY", 43, 7);
  public static final TimeField PARTIAL_PATHWAY_TIMEOUT_VALUE =
      new TimeField(
          RESPONSE.bits("PARTIAL PATHWAY TIMEOUT VALUE", 43, 3, 0), Duration.ofNanos(1000));
  public static final Field ROUTING_ATTRIBUTE =
      RESPONSE.bits("ROUTING ATTRIBUTE", 44, 3, 0, CodeNames.ROUTING);
  public static final Field CONNECTOR_TYPE =
      RESPONSE.bits("CONNECTOR TYPE", 45, 6, 0, Formats.hex(2));
  public static final Field CONNECTOR_ELEMENT_INDEX =
      RESPONSE.oneByte("CONNECTOR ELEMENT INDEX", 46);
  public static final Field CONNECTOR_PHYSICAL_LINK =
      RESPONSE.oneByte("CONNECTOR PHYSICAL LINK", 47);
  public static final Field ATTACHED_DEVICE_NAME = RESPONSE.address("ATTACHED DEVICE NAME", 52);
  public static final Flag REQUESTED_INSIDE_ZPSDS_CHANGED_BY_EXPANDER =
      RESPONSE.bit("REQUESTED INSIDE ZPSDS CHANGED BY EXPANDER", 60, 6);
  public static final Flag INSIDE_ZPSDS_PERSISTENT = RESPONSE.bit("INSIDE ZPSDS PERSISTENT", 60, 5);
  public static final Flag REQUESTED_INSIDE_ZPSDS = RESPONSE.bit("REQUESTED INSIDE ZPSDS", 60, 4);
  public static final Flag ZONE_GROUP_PERSISTENT = RESPONSE.bit("ZONE GROUP PERSISTENT", 60, 2);
  public static final Flag INSIDE_ZPSDS = RESPONSE.bit("INSIDE ZPSDS", 60, 1);
  public static final Flag ZONING_ENABLED = RESPONSE.bit("ZONING ENABLED", 60, 0);
  public static final Field ZONE_GROUP = RESPONSE.oneByte("ZONE GROUP", 63);
  public static final Field SELF_CONFIGURATION_STATUS =
      RESPONSE.oneByte("SELF-CONFIGURATION STATUS", 64, Formats.hex(2));
  public static final Field SELF_CONFIGURATION_LEVELS_COMPLETED =
      RESPONSE.oneByte("SELF-CONFIGURATION LEVELS COMPLETED", 65);
  public static final Field SELF_CONFIGURATION_SAS_ADDRESS =
      RESPONSE.address("SELF-CONFIGURATION SAS ADDRESS", 68);
  public static final Field PROGRAMMED_PHY_CAPABILITIES =
      RESPONSE.bytes("PROGRAMMED PHY CAPABILITIES", 76, 79, Formats.hex(8));
  public static final Field CURRENT_PHY_CAPABILITIES =
      RESPONSE.bytes("CURRENT PHY CAPABILITIES", 80, 83, Formats.hex(8));
  public static final Field ATTACHED_PHY_CAPABILITIES =
      RESPONSE.bytes("ATTACHED PHY CAPABILITIES", 84, 87, Formats.hex(8));
  public static final Field REASON = RESPONSE.bits("REASON", 94, 7, 4, CodeNames.REASON);
  public static final Field NEGOTIATED_PHYSICAL_LINK_RATE =
      RESPONSE.bits("NEGOTIATED PHYSICAL LINK RATE", 94, 3, 0, CodeNames.RATE);
  public static final Flag NEGOTIATED_SSC = RESPONSE.bit("NEGOTIATED SSC", 95, 1);
  public static final Flag HARDWARE_MUXING_SUPPORTED =
      RESPONSE.bit("HARDWARE MUXING SUPPORTED", 95, 0);
  public static final Flag DEFAULT_INSIDE_ZPSDS_PERSISTENT =
      RESPONSE.bit("DEFAULT INSIDE ZPSDS PERSISTENT", 96, 5);
  public static final Flag DEFAULT_REQUESTED_INSIDE_ZPSDS =
      RESPONSE.bit("DEFAULT REQUESTED INSIDE ZPSDS", 96, 4);
  public static final Flag DEFAULT_ZONE_GROUP_PERSISTENT =
      RESPONSE.bit("DEFAULT ZONE GROUP PERSISTENT", 96, 2);
  public static final Flag DEFAULT_ZONING_ENABLED = RESPONSE.bit("DEFAULT ZONING ENABLED", 96, 0);
  public static final Field DEFAULT_ZONE_GROUP = RESPONSE.oneByte("DEFAULT ZONE GROUP", 99);
  public static final Flag SAVED_INSIDE_ZPSDS_PERSISTENT =
      RESPONSE.bit("SAVED INSIDE ZPSDS PERSISTENT", 100, 5);
  public static final Flag SAVED_REQUESTED_INSIDE_ZPSDS =
      RESPONSE.bit("SAVED REQUESTED INSIDE ZPSDS", 100, 4);
  public static final Flag SAVED_ZONE_GROUP_PERSISTENT =
      RESPONSE.bit("SAVED ZONE GROUP PERSISTENT", 100, 2);
  public static final Flag SAVED_ZONING_ENABLED = RESPONSE.bit("SAVED ZONING ENABLED", 100, 0);
  public static final Field SAVED_ZONE_GROUP = RESPONSE.oneByte("SAVED ZONE GROUP", 103);
  public static final Flag SHADOW_INSIDE_ZPSDS_PERSISTENT =
      RESPONSE.bit("SHADOW INSIDE ZPSDS PERSISTENT", 104, 5);
  public static final Flag SHADOW_REQUESTED_INSIDE_ZPSDS =
      RESPONSE.bit("SHADOW REQUESTED INSIDE ZPSDS", 104, 4);
  public static final Flag SHADOW_ZONE_GROUP_PERSISTENT =
      RESPONSE.bit("SHADOW ZONE GROUP PERSISTENT", 104, 2);
  public static final Flag SHADOW_ZONING_ENABLED = RESPONSE.bit("SHADOW ZONING ENABLED", 104, 0);
  public static final Field SHADOW_ZONE_GROUP = RESPONSE.oneByte("SHADOW ZONE GROUP", 107);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x10, REQUEST, RESPONSE).withLegacySizes(12, 52);

  private Discover() {}

  /** Sets the fields that every version of the standard takes from an IDENTIFY address frame. */
  public static void setAttached(byte[] response, IdentifyFrame attached) {
    ATTACHED_DEVICE_TYPE.set(response, attached.deviceTypeCode());
    ATTACHED_SSP_INITIATOR.set(response, attached.initiators().contains(Protocol.SSP));
    ATTACHED_STP_INITIATOR.set(response, attached.initiators().contains(Protocol.STP));
    ATTACHED_SMP_INITIATOR.set(response, attached.initiators().contains(Protocol.SMP));
    ATTACHED_SSP_TARGET.set(response, attached.targets().contains(Protocol.SSP));
    ATTACHED_STP_TARGET.set(response, attached.targets().contains(Protocol.STP));
    ATTACHED_SMP_TARGET.set(response, attached.targets().contains(Protocol.SMP));
    ATTACHED_SAS_ADDRESS.set(response, attached.sasAddress().toLong());
    ATTACHED_PHY_IDENTIFIER.set(response, attached.phyIdentifier());
    ATTACHED_DEVICE_NAME.set(response, attached.deviceName().toLong());
  }

  /** Copies the fields that {@link #setAttached} sets from one response to another. */
  public static void copyAttached(byte[] from, byte[] to) {
    Stream.of(
            ATTACHED_DEVICE_TYPE,
            ATTACHED_SAS_ADDRESS,
            ATTACHED_PHY_IDENTIFIER,
            ATTACHED_DEVICE_NAME)
        .forEach(field -> field.set(to, field.getLong(from)));
    Stream.of(
            ATTACHED_SSP_INITIATOR,
            ATTACHED_STP_INITIATOR,
            ATTACHED_SMP_INITIATOR,
            ATTACHED_SSP_TARGET,
            ATTACHED_STP_TARGET,
            ATTACHED_SMP_TARGET)
        .forEach(flag -> flag.set(to, flag.get(from)));
  }
}
