package org.sassim.link.frame;

import java.util.Locale;
import java.util.Optional;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;

/**
 * An OPEN address frame (table 135). Reserved codes survive as numbers, since an expander forwards
 * them and the destination answers them.
 *
 * @param arbitrationWaitTime as coded in table 139
 */
public record OpenFrame(
    boolean initiatorPort,
    int protocolCode,
    int features,
    int connectionRateCode,
    int initiatorConnectionTag,
    SasAddress destination,
    SasAddress source,
    int sourceZoneGroup,
    int pathwayBlockedCount,
    int arbitrationWaitTime,
    long moreCompatibleFeatures) {

  /** The INITIATOR CONNECTION TAG of a port that has no use for one. */
  public static final int NO_CONNECTION_TAG = 0xFFFF;

  /** The wait time from which the field counts milliseconds in place of microseconds. */
  private static final int FIRST_COARSE_WAIT = 0x8000;

  public static final Layout LAYOUT =
      new Layout("OPEN", AddressFrames.BYTES).including(AddressFrames.HEADER);
  private static final Flag INITIATOR_PORT = LAYOUT.bit("INITIATOR PORT", 0, 7);
  private static final Field PROTOCOL =
      LAYOUT.bits("PROTOCOL", 0, 6, 4, Formats.names(Protocol.values(), Protocol::code));
  private static final Field FEATURES = LAYOUT.bits("FEATURES", 1, 7, 4);
  private static final Field CONNECTION_RATE =
      LAYOUT.bits("CONNECTION RATE", 1, 3, 0, Formats.names(LinkRate.values(), LinkRate::code));
  private static final Field CONNECTION_TAG =
      LAYOUT.bytes("INITIATOR CONNECTION TAG", 2, 3, Formats.hex(4));
  private static final Field DESTINATION = LAYOUT.address("DESTINATION SAS ADDRESS", 4);
  private static final Field SOURCE = LAYOUT.address("SOURCE SAS ADDRESS", 12);
  private static final Field SOURCE_ZONE_GROUP = LAYOUT.oneByte("SOURCE ZONE GROUP", 20);
  private static final Field BLOCKED_COUNT = LAYOUT.oneByte("PATHWAY BLOCKED COUNT", 21);
  private static final Field WAIT_TIME = LAYOUT.bytes("ARBITRATION WAIT TIME", 22, 23);
  private static final Field MORE_FEATURES = LAYOUT.bytes("MORE COMPATIBLE FEATURES", 24, 27);

  /** A first attempt at a connection. */
  public static OpenFrame of(
      boolean initiatorPort,
      Protocol protocol,
      LinkRate rate,
      SasAddress destination,
      SasAddress source) {
    return new OpenFrame(
        initiatorPort,
        protocol.code(),
        0,
        rate.code(),
        NO_CONNECTION_TAG,
        destination,
        source,
        0,
        0,
        0,
        0);
  }

  public static OpenFrame decode(byte[] frame) {
    return new OpenFrame(
        INITIATOR_PORT.get(frame),
        PROTOCOL.get(frame),
        FEATURES.get(frame),
        CONNECTION_RATE.get(frame),
        CONNECTION_TAG.get(frame),
        SasAddress.of(DESTINATION.getLong(frame)),
        SasAddress.of(SOURCE.getLong(frame)),
        SOURCE_ZONE_GROUP.get(frame),
        BLOCKED_COUNT.get(frame),
        WAIT_TIME.get(frame),
        MORE_FEATURES.getLong(frame));
  }

  /** The frame without its CRC. */
  public byte[] encode() {
    byte[] frame = LAYOUT.allocate();
    AddressFrames.TYPE.set(frame, AddressFrames.OPEN);
    INITIATOR_PORT.set(frame, initiatorPort);
    PROTOCOL.set(frame, protocolCode);
    FEATURES.set(frame, features);
    CONNECTION_RATE.set(frame, connectionRateCode);
    CONNECTION_TAG.set(frame, initiatorConnectionTag);
    DESTINATION.set(frame, destination.toLong());
    SOURCE.set(frame, source.toLong());
    SOURCE_ZONE_GROUP.set(frame, sourceZoneGroup);
    BLOCKED_COUNT.set(frame, pathwayBlockedCount);
    WAIT_TIME.set(frame, arbitrationWaitTime);
    MORE_FEATURES.set(frame, moreCompatibleFeatures);
    return frame;
  }

  /** The protocol, unless its code is reserved. */
  public Optional<Protocol> protocol() {
    return Protocol.ofCode(protocolCode);
  }

  /** The connection rate, unless its code is reserved. */
  public Optional<LinkRate> connectionRate() {
    return LinkRate.ofCode(connectionRateCode);
  }

  /** Whether this frame wins when it passes the other on a link (table 142). */
  public boolean outranks(OpenFrame other) {
    return arbitrationWaitTime != other.arbitrationWaitTime
        ? arbitrationWaitTime > other.arbitrationWaitTime
        : source.compareTo(other.source) > 0;
  }

  /** This frame, with its Arbitration Wait Time timer run on for a while (7.12.3). */
  public OpenFrame afterWaiting(long ticks) {
    long micros =
        arbitrationWaitTime < FIRST_COARSE_WAIT
            ? arbitrationWaitTime
            : FIRST_COARSE_WAIT + 1_000L * (arbitrationWaitTime - FIRST_COARSE_WAIT);
    micros += ticks / Ticks.MICROSECOND;
    long code =
        micros < FIRST_COARSE_WAIT
            ? micros
            : FIRST_COARSE_WAIT + (micros - FIRST_COARSE_WAIT) / 1_000;
    return with(initiatorConnectionTag, pathwayBlockedCount, (int) Math.min(code, WAIT_TIME.max()));
  }

  /** This frame with a PATHWAY BLOCKED COUNT, which stops at FFh. */
  public OpenFrame withPathwayBlockedCount(int count) {
    return with(
        initiatorConnectionTag, (int) Math.min(count, BLOCKED_COUNT.max()), arbitrationWaitTime);
  }

  public OpenFrame withInitiatorConnectionTag(int tag) {
    return with(tag, pathwayBlockedCount, arbitrationWaitTime);
  }

  /** This frame with a SOURCE ZONE GROUP. It is not copied if it has that group. */
  public OpenFrame withSourceZoneGroup(int group) {
    return group == sourceZoneGroup
        ? this
        : new OpenFrame(
            initiatorPort,
            protocolCode,
            features,
            connectionRateCode,
            initiatorConnectionTag,
            destination,
            source,
            group,
            pathwayBlockedCount,
            arbitrationWaitTime,
            moreCompatibleFeatures);
  }

  private OpenFrame with(int tag, int blockedCount, int waitTime) {
    return new OpenFrame(
        initiatorPort,
        protocolCode,
        features,
        connectionRateCode,
        tag,
        destination,
        source,
        sourceZoneGroup,
        blockedCount,
        waitTime,
        moreCompatibleFeatures);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "OPEN %s at %s, %s %s to %s%s%s",
        protocol().map(Protocol::name).orElse("protocol " + protocolCode),
        connectionRate().map(LinkRate::toString).orElse("rate " + connectionRateCode),
        initiatorPort ? "initiator" : "target",
        source,
        destination,
        arbitrationWaitTime == 0 ? "" : ", wait time " + arbitrationWaitTime,
        pathwayBlockedCount == 0 ? "" : ", blocked " + pathwayBlockedCount);
  }
}
