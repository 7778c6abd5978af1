package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** Sense data (SPC-4). It is read in either format, of any length, and made in fixed format. */
public final class Sense {
  /** No sense data at all. */
  public static final Sense NONE = new Sense(new byte[0]);

  private static final int CURRENT_FIXED = 0x70;
  private static final int CURRENT_DESCRIPTOR = 0x72;
  private static final int DEFERRED = 0x01;

  private static final Layout FIXED = new Layout("fixed format sense data", 18);
  private static final Flag INFORMATION_VALID = FIXED.bit("VALID", 0, 7);
  private static final Field RESPONSE_CODE = FIXED.bits("RESPONSE CODE", 0, 6, 0);
  private static final Field KEY = FIXED.bits("SENSE KEY", 2, 3, 0);
  private static final Field INFORMATION = FIXED.bytes("INFORMATION", 3, 6);
  private static final Field ADDITIONAL_LENGTH = FIXED.oneByte("ADDITIONAL SENSE LENGTH", 7);
  private static final Field CODE = FIXED.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 12, 13);
  private static final Flag POINTER_VALID = FIXED.bit("SKSV", 15, 7);
  private static final Flag IN_CDB = FIXED.bit("C/D", 15, 6);
  private static final Flag BIT_POINTER_VALID = FIXED.bit("BPV", 15, 3);
  private static final Field BIT_POINTER = FIXED.bits("BIT POINTER", 15, 2, 0);
  private static final Field FIELD_POINTER = FIXED.bytes("FIELD POINTER", 16, 17);

  private static final Layout DESCRIPTOR = new Layout("descriptor format sense data", 8);
  private static final Field DESCRIPTOR_KEY = DESCRIPTOR.bits(KEY.name(), 1, 3, 0);
  private static final Field DESCRIPTOR_CODE = DESCRIPTOR.bytes(CODE.name(), 2, 3);

  private final byte[] bytes;

  private Sense(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Sense data of exactly these bytes, whatever they hold. */
  public static Sense of(byte[] bytes) {
    return new Sense(bytes.clone());
  }

  /** Current sense data in fixed format. */
  public static Sense of(SenseKey key, AdditionalSense additional) {
    return of(key, additional.code());
  }

  /** The same for any additional sense code, with its qualifier in the low byte. */
  public static Sense of(SenseKey key, int additionalCode) {
    byte[] bytes = FIXED.allocate();
    RESPONSE_CODE.set(bytes, CURRENT_FIXED);
    KEY.set(bytes, key.code());
    ADDITIONAL_LENGTH.set(bytes, bytes.length - ADDITIONAL_LENGTH.end());
    CODE.set(bytes, additionalCode);
    return new Sense(bytes);
  }

  /** INVALID FIELD IN CDB, pointing at the byte and the bit where the field begins. */
  public static Sense invalidFieldInCdb(int inByte, int bit) {
    return pointingAt(AdditionalSense.INVALID_FIELD_IN_CDB, inByte, bit);
  }

  /** INVALID FIELD IN PARAMETER LIST, pointing at the byte and the bit where the field begins. */
  public static Sense invalidFieldInParameterList(int inByte, int bit) {
    return pointingAt(AdditionalSense.INVALID_FIELD_IN_PARAMETER_LIST, inByte, bit);
  }

  /**
   * This fixed format sense data with an INFORMATION field, such as the address of a bad block. A
   * value beyond 32 bits does not fit, and is left out.
   */
  public Sense withInformation(long value) {
    checkState(isFixed() && bytes.length >= INFORMATION.end(), "%s is not in fixed format", this);
    boolean fits = (value & ~INFORMATION.max()) == 0;
    byte[] copy = bytes();
    INFORMATION_VALID.set(copy, fits);
    INFORMATION.set(copy, fits ? value : 0);
    return new Sense(copy);
  }

  /** The INFORMATION field of fixed format sense data, if it is valid. */
  public OptionalLong information() {
    return isFixed() && INFORMATION_VALID.get(bytes)
        ? OptionalLong.of(INFORMATION.getLongOrZero(bytes))
        : OptionalLong.empty();
  }

  /** A copy of the bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Whether there are no bytes. */
  public boolean isEmpty() {
    return bytes.length == 0;
  }

  /** The sense key; NO SENSE if the data has none. */
  public SenseKey key() {
    return SenseKey.values()[read(KEY, DESCRIPTOR_KEY)];
  }

  /** The additional sense code, with its qualifier in the low byte; zero if the data has none. */
  public int additionalCode() {
    return read(CODE, DESCRIPTOR_CODE);
  }

  /** Whether this is the additional sense code. */
  public boolean is(AdditionalSense additional) {
    return additionalCode() == additional.code();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Sense sense && Arrays.equals(bytes, sense.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return isEmpty() ? "no sense data" : key() + ", " + AdditionalSense.nameOf(additionalCode());
  }

  private static Sense pointingAt(AdditionalSense additional, int inByte, int bit) {
    byte[] bytes = of(SenseKey.ILLEGAL_REQUEST, additional).bytes;
    POINTER_VALID.set(bytes, true);
    IN_CDB.set(bytes, additional == AdditionalSense.INVALID_FIELD_IN_CDB);
    BIT_POINTER_VALID.set(bytes, true);
    BIT_POINTER.set(bytes, bit);
    FIELD_POINTER.set(bytes, inByte);
    return new Sense(bytes);
  }

  private boolean isFixed() {
    return format() == CURRENT_FIXED;
  }

  private int format() {
    return RESPONSE_CODE.getOrZero(bytes) & ~DEFERRED;
  }

  private int read(Field inFixed, Field inDescriptor) {
    return switch (format()) {
      case CURRENT_FIXED -> inFixed.getOrZero(bytes);
      case CURRENT_DESCRIPTOR -> inDescriptor.getOrZero(bytes);
      default -> 0;
    };
  }
}
