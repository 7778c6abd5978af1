package org.sassim.transport.scsi;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.sassim.link.layout.Field;
import org.sassim.transport.scsi.layout.SenseData;

/** Sense data (SPC-4). It is read in either format, of any length, and made in fixed format. */
public final class Sense {
  private static final SenseKey[] KEYS = SenseKey.values();

  /** No sense data at all. */
  public static final Sense NONE = new Sense(new byte[0]);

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
    return new Sense(SenseData.fixed(key.code(), additionalCode));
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
    checkState(
        isFixed() && bytes.length >= SenseData.INFORMATION.end(),
        "%s is not in fixed format",
        this);
    boolean fits = (value & ~SenseData.INFORMATION.max()) == 0;
    byte[] copy = bytes();
    SenseData.INFORMATION_VALID.set(copy, fits);
    SenseData.INFORMATION.set(copy, fits ? value : 0);
    return new Sense(copy);
  }

  /** The INFORMATION field of fixed format sense data, if it is valid. */
  public OptionalLong information() {
    return isFixed() && SenseData.INFORMATION_VALID.get(bytes)
        ? OptionalLong.of(SenseData.INFORMATION.getLongOrZero(bytes))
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
    return KEYS[read(SenseData.KEY, SenseData.DESCRIPTOR_KEY)];
  }

  /** The additional sense code, with its qualifier in the low byte; zero if the data has none. */
  public int additionalCode() {
    return read(SenseData.CODE, SenseData.DESCRIPTOR_CODE);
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
    SenseData.setPointer(bytes, additional == AdditionalSense.INVALID_FIELD_IN_CDB, inByte, bit);
    return new Sense(bytes);
  }

  private boolean isFixed() {
    return format() == SenseData.CURRENT_FIXED;
  }

  private int format() {
    return SenseData.RESPONSE_CODE.getOrZero(bytes) & ~SenseData.DEFERRED;
  }

  private int read(Field inFixed, Field inDescriptor) {
    return switch (format()) {
      case SenseData.CURRENT_FIXED -> inFixed.getOrZero(bytes);
      case SenseData.CURRENT_DESCRIPTOR -> inDescriptor.getOrZero(bytes);
      default -> 0;
    };
  }
}
