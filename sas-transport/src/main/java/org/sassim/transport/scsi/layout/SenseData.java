package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The two formats of sense data (SPC-4). */
public final class SenseData {
  /** The most that a device returns. */
  public static final int LONGEST = 252;

  // The values of RESPONSE CODE, and the bit in which those of deferred errors differ.
  public static final int CURRENT_FIXED = 0x70;
  public static final int CURRENT_DESCRIPTOR = 0x72;
  public static final int DEFERRED = 0x01;

  private static final Layout HEADER = new Layout("sense data", 8);
  public static final Field RESPONSE_CODE = HEADER.bits("RESPONSE CODE", 0, 6, 0);
  private static final Field ADDITIONAL_LENGTH = HEADER.oneByte("ADDITIONAL SENSE LENGTH", 7);

  private static final Layout FIXED = new Layout("fixed format sense data", 18).including(HEADER);
  public static final Flag INFORMATION_VALID = FIXED.bit("VALID", 0, 7);
  public static final Field KEY = FIXED.bits("SENSE KEY", 2, 3, 0);
  public static final Field INFORMATION = FIXED.bytes("INFORMATION", 3, 6);
  public static final Field CODE = FIXED.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 12, 13);
  private static final Field KEY_SPECIFIC = FIXED.bytes("SENSE KEY SPECIFIC", 15, 17);

  private static final Layout POINTER = new Layout("sense key specific field pointer", 3);
  private static final Flag KEY_SPECIFIC_VALID = POINTER.bit("SKSV", 0, 7);
  private static final Flag IN_CDB = POINTER.bit("C/D", 0, 6);
  private static final Flag BIT_POINTER_VALID = POINTER.bit("BPV", 0, 3);
  private static final Field BIT_POINTER = POINTER.bits("BIT POINTER", 0, 2, 0);
  private static final Field FIELD_POINTER = POINTER.bytes("FIELD POINTER", 1, 2);

  private static final Field PROGRESS =
      new Layout("sense key specific progress", 3).bytes("PROGRESS INDICATION", 1, 2);

  private static final Layout DESCRIPTORS =
      new Layout("descriptor format sense data", 8).including(HEADER);
  public static final Field DESCRIPTOR_KEY = DESCRIPTORS.bits(KEY.name(), 1, 3, 0);
  public static final Field DESCRIPTOR_CODE = DESCRIPTORS.bytes(CODE.name(), 2, 3);

  static final Layout DESCRIPTOR = new Layout("sense data descriptor", 2);
  private static final Field TYPE = DESCRIPTOR.oneByte("DESCRIPTOR TYPE", 0);
  private static final Field LENGTH = DESCRIPTOR.oneByte("ADDITIONAL LENGTH", 1);

  private static final int INFORMATION_TYPE = 0x00;
  private static final Layout WITH_INFORMATION =
      new Layout("information descriptor", 12).including(DESCRIPTOR);
  private static final Flag LONG_INFORMATION_VALID = WITH_INFORMATION.bit("VALID", 2, 7);
  private static final Field LONG_INFORMATION = WITH_INFORMATION.bytes(INFORMATION.name(), 4, 11);

  private static final int KEY_SPECIFIC_TYPE = 0x02;
  private static final Layout WITH_KEY_SPECIFIC =
      new Layout("sense key specific descriptor", 8).including(DESCRIPTOR);
  private static final Field DESCRIBED_KEY_SPECIFIC =
      WITH_KEY_SPECIFIC.bytes(KEY_SPECIFIC.name(), 4, 6);

  private SenseData() {}

  /** Current sense data in fixed format. */
  public static byte[] fixed(int key, int additionalCode) {
    byte[] data = withHeader(FIXED.allocate(), CURRENT_FIXED);
    KEY.set(data, key);
    CODE.set(data, additionalCode);
    return data;
  }

  /** Makes fixed format sense data point at a bit of the CDB, or else of the parameter list. */
  public static void setPointer(byte[] fixed, boolean inCdb, int inByte, int bit) {
    int base = KEY_SPECIFIC.firstByte();
    KEY_SPECIFIC_VALID.set(fixed, base, true);
    IN_CDB.set(fixed, base, inCdb);
    BIT_POINTER_VALID.set(fixed, base, true);
    BIT_POINTER.set(fixed, base, bit);
    FIELD_POINTER.set(fixed, base, inByte);
  }

  /** Makes fixed format sense data tell which part of an operation is done, from 0 to 1. */
  public static void setProgress(byte[] fixed, double part) {
    int base = KEY_SPECIFIC.firstByte();
    KEY_SPECIFIC_VALID.set(fixed, base, true);
    PROGRESS.set(fixed, base, Math.min(PROGRESS.max(), (long) (part * (PROGRESS.max() + 1))));
  }

  /** Current sense data in descriptor format. */
  public static byte[] described(int key, int additionalCode, byte[]... descriptors) {
    byte[] data = Bytes.concat(DESCRIPTORS.allocate(), Bytes.concat(descriptors));
    DESCRIPTOR_KEY.set(data, key);
    DESCRIPTOR_CODE.set(data, additionalCode);
    return withHeader(data, CURRENT_DESCRIPTOR);
  }

  public static byte[] informationDescriptor(long value) {
    byte[] descriptor = newDescriptor(WITH_INFORMATION, INFORMATION_TYPE);
    LONG_INFORMATION_VALID.set(descriptor, true);
    LONG_INFORMATION.set(descriptor, value);
    return descriptor;
  }

  /** The SENSE KEY SPECIFIC field of fixed format data as a descriptor; no bytes if not valid. */
  public static byte[] keySpecificDescriptor(byte[] fixed) {
    if (fixed.length < KEY_SPECIFIC.end()
        || !KEY_SPECIFIC_VALID.get(fixed, KEY_SPECIFIC.firstByte())) {
      return new byte[0];
    }
    byte[] descriptor = newDescriptor(WITH_KEY_SPECIFIC, KEY_SPECIFIC_TYPE);
    DESCRIBED_KEY_SPECIFIC.set(descriptor, KEY_SPECIFIC.get(fixed));
    return descriptor;
  }

  static byte[] newDescriptor(Layout layout, int type) {
    byte[] descriptor = layout.allocate();
    TYPE.set(descriptor, type);
    LENGTH.set(descriptor, descriptor.length - LENGTH.end());
    return descriptor;
  }

  private static byte[] withHeader(byte[] data, int responseCode) {
    RESPONSE_CODE.set(data, responseCode);
    ADDITIONAL_LENGTH.set(data, data.length - ADDITIONAL_LENGTH.end());
    return data;
  }
}
