package org.sassim.testkit.conformance;

import static org.sassim.testkit.conformance.ExpanderBench.ALL;
import static org.sassim.testkit.conformance.ExpanderBench.with;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The requests of zoning as literal frames, with the descriptor lengths that smp_utils sends. */
final class ZoneFrames {
  // ENABLE DISABLE ZONING (table 305)
  static final int ENABLE = 1;
  static final int DISABLE = 2;

  // REPORT TYPE (table 257)
  static final int CURRENT = 0;
  static final int SHADOW = 1;

  // A zone phy configuration descriptor (table 321)
  static final int GROUP_PERSISTENT = 0x04;
  static final int REQUESTED_INSIDE = 0x10;
  static final int INSIDE_PERSISTENT = 0x20;

  // BROADCAST TYPE (table 308)
  static final int SES = 3;
  static final int ZONE_ACTIVATE = 8;

  // A password is 32 such bytes.
  static final int ZERO = 0x00;
  static final int SECRET = 0x53;
  static final int WRONG = 0x57;
  static final int DISABLED = 0xFF;

  private static final int PASSWORD_BYTES = 32;

  private ZoneFrames() {}

  static byte[] reportGeneral() {
    return request(0x00, 0);
  }

  static byte[] discover(int phy) {
    return with(request(0x10, 2), 9, phy);
  }

  static byte[] discoverAnyZone(int phy) {
    return with(discover(phy), 8, 1);
  }

  static byte[] linkReset(int phy) {
    return with(with(request(0x91, 9), 9, phy), 10, 1);
  }

  /** Changes nothing. */
  static byte[] configureGeneral() {
    return request(0x80, 4);
  }

  static byte[] reportRows(int type, int first, int count) {
    return with(with(with(request(0x04, 1), 4, type), 6, first), 7, count);
  }

  static byte[] reportPassword() {
    return request(0x05, 1);
  }

  static byte[] zoning(int value) {
    return with(request(0x81, 2), 8, value);
  }

  static byte[] zonedBroadcast(int type, int sourceGroup) {
    return with(with(with(request(0x85, 2), 6, type), 7, 1), 8, sourceGroup);
  }

  static byte[] lock(int password, int tenthsOfASecond) {
    return withPassword(with(request(0x86, 9), 7, tenthsOfASecond), 8, password);
  }

  static byte[] activate() {
    return request(0x87, 1);
  }

  static byte[] unlock() {
    return request(0x88, 1);
  }

  static byte[] unlockIfActivated() {
    return with(unlock(), 6, 1);
  }

  static byte[] configurePassword(int old, int next) {
    return withPassword(withPassword(request(0x89, 17), 8, old), 40, next);
  }

  static byte[] configurePhy(int phy, int flags, int group) {
    byte[] frame = request(0x8A, 2);
    ByteBuffer.wrap(frame, 6, 6)
        .put((byte) (1 << 2))
        .put((byte) 1)
        .put((byte) phy)
        .put((byte) flags)
        .putShort((short) group);
    return frame;
  }

  /** Each row has a bit for each destination zone group. */
  static byte[] configureRows(int groups, int first, List<BigInteger> rows) {
    int rowBytes = groups / Byte.SIZE;
    byte[] frame = request(0x8B, 3 + rows.size() * rowBytes / Integer.BYTES);
    ByteBuffer.wrap(frame, 6, 4)
        .put((byte) first)
        .put((byte) rows.size())
        .put((byte) (groups == 256 ? 0x40 : 0))
        .put((byte) (rowBytes / Integer.BYTES));
    for (int index = 0; index < rows.size() * rowBytes; index++) {
      frame[16 + index] =
          rows.get(index / rowBytes)
              .shiftRight(Byte.SIZE * (rowBytes - 1 - index % rowBytes))
              .byteValue();
    }
    return frame;
  }

  static BigInteger row(int... destinations) {
    return IntStream.of(destinations)
        .mapToObj(BigInteger.ZERO::setBit)
        .reduce(BigInteger.ZERO, BigInteger::or);
  }

  /** With a SAVE field of 11b. */
  static byte[] saved(byte[] request) {
    int index = request[1] == (byte) 0x8B ? 8 : 6;
    return with(request, index, request[index] | 3);
  }

  private static byte[] request(int function, int dwords) {
    return ExpanderBench.frame(function, ALL, dwords, dwords);
  }

  private static byte[] withPassword(byte[] frame, int offset, int password) {
    Arrays.fill(frame, offset, offset + PASSWORD_BYTES, (byte) password);
    return frame;
  }
}
