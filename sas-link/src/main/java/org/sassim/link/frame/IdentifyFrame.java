package org.sassim.link.frame;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.phy.ResetReason;

/**
 * An IDENTIFY address frame (table 132). Reserved codes survive as numbers.
 *
 * @param initiators the protocols for which the port is an initiator port
 * @param targets the protocols for which it is a target port
 */
public record IdentifyFrame(
    int deviceTypeCode,
    int reasonCode,
    ImmutableSet<Protocol> initiators,
    ImmutableSet<Protocol> targets,
    SasAddress deviceName,
    SasAddress sasAddress,
    int phyIdentifier,
    boolean insideZpsdsPersistent,
    boolean requestedInsideZpsds,
    boolean breakReplyCapable) {

  public static final Layout LAYOUT =
      new Layout("IDENTIFY", AddressFrames.BYTES).including(AddressFrames.HEADER);
  private static final Field DEVICE_TYPE =
      LAYOUT.bits("DEVICE TYPE", 0, 6, 4, Formats.names(DeviceType.values(), DeviceType::code));
  private static final Field REASON =
      LAYOUT.bits("REASON", 1, 3, 0, Formats.names(ResetReason.values(), ResetReason::code));
  private static final ImmutableMap<Protocol, Flag> INITIATOR_PORTS = portBits("INITIATOR", 2);
  private static final ImmutableMap<Protocol, Flag> TARGET_PORTS = portBits("TARGET", 3);
  private static final Field DEVICE_NAME = LAYOUT.address("DEVICE NAME", 4);
  private static final Field SAS_ADDRESS = LAYOUT.address("SAS ADDRESS", 12);
  private static final Field PHY_IDENTIFIER = LAYOUT.oneByte("PHY IDENTIFIER", 20);
  private static final Flag INSIDE_ZPSDS_PERSISTENT = LAYOUT.bit("INSIDE ZPSDS PERSISTENT", 21, 2);
  private static final Flag REQUESTED_INSIDE_ZPSDS = LAYOUT.bit("REQUESTED INSIDE ZPSDS", 21, 1);
  private static final Flag BREAK_REPLY_CAPABLE = LAYOUT.bit("BREAK_REPLY CAPABLE", 21, 0);

  /** The frame of a SAS-2 phy that takes no part in zoning. */
  public static IdentifyFrame of(
      DeviceType type,
      Set<Protocol> initiators,
      Set<Protocol> targets,
      SasAddress deviceName,
      SasAddress sasAddress,
      int phyIdentifier) {
    return new IdentifyFrame(
        type.code(),
        ResetReason.UNKNOWN.code(),
        Sets.immutableEnumSet(initiators),
        Sets.immutableEnumSet(targets),
        deviceName,
        sasAddress,
        phyIdentifier,
        /* insideZpsdsPersistent= */ false,
        /* requestedInsideZpsds= */ false,
        /* breakReplyCapable= */ true);
  }

  public static IdentifyFrame decode(byte[] frame) {
    return new IdentifyFrame(
        DEVICE_TYPE.get(frame),
        REASON.get(frame),
        protocolsSet(INITIATOR_PORTS, frame),
        protocolsSet(TARGET_PORTS, frame),
        SasAddress.of(DEVICE_NAME.getLong(frame)),
        SasAddress.of(SAS_ADDRESS.getLong(frame)),
        PHY_IDENTIFIER.get(frame),
        INSIDE_ZPSDS_PERSISTENT.get(frame),
        REQUESTED_INSIDE_ZPSDS.get(frame),
        BREAK_REPLY_CAPABLE.get(frame));
  }

  /** The frame without its CRC. */
  public byte[] encode() {
    byte[] frame = LAYOUT.allocate();
    AddressFrames.TYPE.set(frame, AddressFrames.IDENTIFY);
    DEVICE_TYPE.set(frame, deviceTypeCode);
    REASON.set(frame, reasonCode);
    INITIATOR_PORTS.forEach((protocol, bit) -> bit.set(frame, initiators.contains(protocol)));
    TARGET_PORTS.forEach((protocol, bit) -> bit.set(frame, targets.contains(protocol)));
    DEVICE_NAME.set(frame, deviceName.toLong());
    SAS_ADDRESS.set(frame, sasAddress.toLong());
    PHY_IDENTIFIER.set(frame, phyIdentifier);
    INSIDE_ZPSDS_PERSISTENT.set(frame, insideZpsdsPersistent);
    REQUESTED_INSIDE_ZPSDS.set(frame, requestedInsideZpsds);
    BREAK_REPLY_CAPABLE.set(frame, breakReplyCapable);
    return frame;
  }

  /** The device type; {@code NONE} for a reserved code. */
  public DeviceType deviceType() {
    return DeviceType.ofCode(deviceTypeCode).orElse(DeviceType.NONE);
  }

  /** The reason; {@code UNKNOWN} for a reserved code. */
  public ResetReason reason() {
    return ResetReason.ofCode(reasonCode).orElse(ResetReason.UNKNOWN);
  }

  public IdentifyFrame withReason(ResetReason reason) {
    return new IdentifyFrame(
        deviceTypeCode,
        reason.code(),
        initiators,
        targets,
        deviceName,
        sasAddress,
        phyIdentifier,
        insideZpsdsPersistent,
        requestedInsideZpsds,
        breakReplyCapable);
  }

  /** The frame of a phy with these bits in its zone phy information. */
  public IdentifyFrame withZoneBits(boolean requestedInside, boolean insidePersistent) {
    return new IdentifyFrame(
        deviceTypeCode,
        reasonCode,
        initiators,
        targets,
        deviceName,
        sasAddress,
        phyIdentifier,
        insidePersistent,
        requestedInside,
        breakReplyCapable);
  }

  /** The frame as a SAS-1.1 phy sends it, without the fields that SAS-2 added. */
  public IdentifyFrame asSas11() {
    return new IdentifyFrame(
        deviceTypeCode,
        ResetReason.UNKNOWN.code(),
        initiators,
        targets,
        SasAddress.NONE,
        sasAddress,
        phyIdentifier,
        /* insideZpsdsPersistent= */ false,
        /* requestedInsideZpsds= */ false,
        /* breakReplyCapable= */ false);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "IDENTIFY %s %s phy %d, initiator %s, target %s, reason %s",
        deviceType(),
        sasAddress,
        phyIdentifier,
        initiators,
        targets,
        reason());
  }

  private static ImmutableMap<Protocol, Flag> portBits(String role, int inByte) {
    return ImmutableMap.of(
        Protocol.SSP, LAYOUT.bit("SSP " + role + " PORT", inByte, 3),
        Protocol.STP, LAYOUT.bit("STP " + role + " PORT", inByte, 2),
        Protocol.SMP, LAYOUT.bit("SMP " + role + " PORT", inByte, 1));
  }

  private static ImmutableSet<Protocol> protocolsSet(Map<Protocol, Flag> bits, byte[] frame) {
    return Sets.immutableEnumSet(Maps.filterValues(bits, bit -> bit.get(frame)).keySet());
  }
}
