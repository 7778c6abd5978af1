package org.sassim.transport.layout;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.link.layout.Formats;
import org.sassim.link.layout.LowFirstField;

/** Where IDENTIFY DEVICE data has what: little-endian words, by their numbers in ATA8-ACS. */
public final class IdentifyWords {
  public static final int BYTES = 512;

  public static final int SPECIFIC_CONFIGURATION = 2;
  public static final int NEEDS_SPIN_UP = 0x738C;
  public static final int NEEDS_SPIN_UP_INCOMPLETE = 0x37C8;
  public static final int SPINS_UP_BY_ITSELF = 0xC837;
  public static final Words SERIAL_NUMBER = new Words("a serial number", 10, 10);
  public static final Words FIRMWARE_REVISION = new Words("a firmware revision", 23, 4);
  public static final Words MODEL = new Words("a model number", 27, 20);
  public static final int BLOCKS_28 = 60;
  public static final int QUEUE_DEPTH = 75;
  public static final int SATA_CAPABILITIES = 76;
  public static final int NCQ = 0x0100;

  // Words 82 to 84 say what is supported, and words 85 to 87 what of it is enabled.
  public static final int SUPPORTED = 82;
  public static final int ENABLED = 85;

  // Bits of the first of those words.
  public static final int SMART = 0x0001;
  public static final int WRITE_CACHE = 0x0020;
  public static final int LOOK_AHEAD = 0x0040;

  /** A bit of the third. */
  public static final int SELF_TEST = 0x0002;

  public static final int BLOCKS_48 = 100;
  public static final int SECTOR_SIZES = 106;
  public static final int LONG_BLOCKS = 0x1000;
  public static final int WORLD_WIDE_NAME = 108;
  public static final int WORDS_PER_BLOCK = 117;
  public static final int ROTATION_RATE = 217;

  /** Bits 15 and 14 of a word whose other bits mean something. */
  public static final int VALID = 0x4000;

  private static final byte INTEGRITY_SIGNATURE = (byte) 0xA5;

  /**
   * An ATA string: padded with spaces, and with the first of each two characters in the high byte.
   */
  public record Words(String name, int first, int words) {
    public String get(byte[] data) {
      StringBuilder text = new StringBuilder();
      for (int index = 0; index < 2 * words; index++) {
        text.append((char) Byte.toUnsignedInt(data[2 * first + (index ^ 1)]));
      }
      return text.toString().trim();
    }

    public void set(byte[] data, String text) {
      checkArgument(
          text.length() <= 2 * words && text.chars().allMatch(c -> c >= ' ' && c <= '~'),
          "%s has up to %s printable ASCII characters, but got \"%s\"",
          name,
          2 * words,
          text);
      for (int index = 0; index < 2 * words; index++) {
        data[2 * first + (index ^ 1)] = (byte) (index < text.length() ? text.charAt(index) : ' ');
      }
    }
  }

  private IdentifyWords() {}

  /** A number of several words, the lowest first. */
  public static long number(byte[] data, int first, int words) {
    return words(first, words).get(data);
  }

  public static void setNumber(byte[] data, int first, int words, long value) {
    words(first, words).set(data, value);
  }

  /** Sets the integrity word. */
  public static void seal(byte[] data) {
    data[BYTES - 2] = INTEGRITY_SIGNATURE;
    setChecksum(data);
  }

  public static boolean isSealed(byte[] data) {
    return data[BYTES - 2] == INTEGRITY_SIGNATURE && sum(data) == 0;
  }

  /** Sets the last byte so that all add up to zero, here and in a log page. */
  public static void setChecksum(byte[] data) {
    data[BYTES - 1] = (byte) (data[BYTES - 1] - sum(data));
  }

  private static byte sum(byte[] data) {
    int sum = 0;
    for (byte value : data) {
      sum += value;
    }
    return (byte) sum;
  }

  private static LowFirstField words(int first, int count) {
    return new LowFirstField("words", first * Short.SIZE, count * Short.SIZE, Formats.decimal());
  }
}
