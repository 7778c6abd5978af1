package org.sassim.phy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a phy transmits during a phy test function (4.10, table 231). Immutable. */
public final class TestPattern {
  /** The jitter tolerance pattern for both running disparities (table A.3). */
  public static final TestPattern JTPAT = new TestPattern(Kind.JTPAT, 0, 0);

  /** JTPAT as the payload of a frame with fixed content (table A.5). */
  public static final TestPattern CJTPAT = new TestPattern(Kind.CJTPAT, 0, 0);

  /** The TRAIN pattern (table 103). */
  public static final TestPattern TRAIN = new TestPattern(Kind.TRAIN, 0, 0);

  /** The TRAIN_DONE pattern (table 103). */
  public static final TestPattern TRAIN_DONE = new TestPattern(Kind.TRAIN_DONE, 0, 0);

  /** Idle dwords (7.4). */
  public static final TestPattern IDLE = new TestPattern(Kind.IDLE, 0, 0);

  private static final int FIRST_IS_CONTROL = 0x80;
  private static final int SECOND_IS_CONTROL = 0x08;

  /** The patterns of table 231. */
  public enum Kind {
    /** 01h: the jitter tolerance pattern of annex A. */
    JTPAT(0x01),
    /** 02h: that pattern inside a legal frame. */
    CJTPAT(0x02),
    /** 10h: the pattern of receiver training. */
    TRAIN(0x10),
    /** 11h: the pattern that ends training. */
    TRAIN_DONE(0x11),
    /** 12h: idle dwords. */
    IDLE(0x12),
    /** 40h: two chosen dwords. */
    TWO_DWORDS(0x40);

    private final int code;

    Kind(int code) {
      this.code = code;
    }

    /** The value of a PHY TEST PATTERN field. */
    public int code() {
      return code;
    }
  }

  private final Kind kind;
  private final int dwordsControl;
  private final long dwords;

  private TestPattern(Kind kind, int dwordsControl, long dwords) {
    this.kind = kind;
    this.dwordsControl = dwordsControl;
    this.dwords = dwords;
  }

  /**
   * Two dwords, repeated without scrambling.
   *
   * @param dwordsControl 80h if the first dword begins with a control character, plus 08h if the
   *     second does (table 234)
   * @param dwords the first dword in the upper half
   */
  public static TestPattern twoDwords(int dwordsControl, long dwords) {
    checkArgument(
        canBeSent(dwordsControl, dwords),
        "TWO_DWORDS needs a control of 00h, 08h, 80h or 88h, and BCh, 7Ch or DCh in each byte that it marks, but got %s",
        describe(dwordsControl, dwords));
    return new TestPattern(Kind.TWO_DWORDS, dwordsControl, dwords);
  }

  /**
   * The pattern that the three fields of a request specify, unless they are reserved or illegal.
   */
  public static Optional<TestPattern> ofFields(int pattern, int dwordsControl, long dwords) {
    if (pattern == Kind.TWO_DWORDS.code) {
      return canBeSent(dwordsControl, dwords)
          ? Optional.of(twoDwords(dwordsControl, dwords))
          : Optional.empty();
    }
    return Stream.of(JTPAT, CJTPAT, TRAIN, TRAIN_DONE, IDLE)
        .filter(fixed -> fixed.kind.code == pattern)
        .findFirst();
  }

  /** Which pattern this is. */
  public Kind kind() {
    return kind;
  }

  /** The value of the PHY TEST PATTERN DWORDS CONTROL field. */
  public int dwordsControl() {
    return dwordsControl;
  }

  /** The value of the PHY TEST PATTERN DWORDS field. */
  public long dwords() {
    return dwords;
  }

  private static boolean canBeSent(int control, long dwords) {
    return (control & ~(FIRST_IS_CONTROL | SECOND_IS_CONTROL)) == 0
        && ((control & FIRST_IS_CONTROL) == 0 || beginsWithControlByte((int) (dwords >>> 32)))
        && ((control & SECOND_IS_CONTROL) == 0 || beginsWithControlByte((int) dwords));
  }

  /** K28.5, K28.3 or K28.6 (table 85). */
  private static boolean beginsWithControlByte(int dword) {
    int first = dword >>> 24;
    return first == 0xBC || first == 0x7C || first == 0xDC;
  }

  private static String describe(int control, long dwords) {
    return String.format(Locale.ROOT, "%02Xh, %016Xh", control, dwords);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TestPattern that
        && kind == that.kind
        && dwordsControl == that.dwordsControl
        && dwords == that.dwords;
  }

  @Override
  public int hashCode() {
    return Objects.hash(kind.code, dwordsControl, dwords);
  }

  @Override
  public String toString() {
    return kind == Kind.TWO_DWORDS
        ? kind + " (" + describe(dwordsControl, dwords) + ")"
        : kind.name();
  }
}
