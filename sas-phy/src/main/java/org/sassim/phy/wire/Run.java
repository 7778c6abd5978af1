package org.sassim.phy.wire;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;

/**
 * Consecutive dwords of one logical link, with the exact time of each. A reusable view: whoever is
 * handed one and needs it later copies it.
 *
 * <p>A run is announced by its first dword. A stretch of a frame then flows until its last dword,
 * unless the next run starts earlier and so cuts it. Between runs a link carries idle dwords.
 *
 * <p>Deletable primitives are arithmetic. Rate matching (7.13) lengthens the period, and clock
 * tolerance (7.3.2) takes one period in every 128.
 */
public final class Run {
  /** The periods from one clock tolerance ALIGN to the next (table 127). */
  public static final int ALIGN_CYCLE = 128;

  /** The {@link #transmission} of dwords that nobody sent. */
  public static final long NOT_SENT = 0;

  /** What a run consists of. */
  public enum Kind {
    /** Copies of one primitive: a whole primitive sequence, or what a fault left of one. */
    PRIMITIVES,
    /** Part or all of a frame, its delimiters counted as its first and last dword. */
    STRETCH,
    /** Dwords that did not decode. */
    INVALID
  }

  private static final Primitive[] ALL_PRIMITIVES = Primitive.values();
  private static final boolean[] IS_CONNECTION_TRAFFIC = new boolean[ALL_PRIMITIVES.length];

  static {
    for (Primitive primitive : ALL_PRIMITIVES) {
      IS_CONNECTION_TRAFFIC[primitive.ordinal()] =
          switch (primitive.family()) {
            case ACK, NAK, RRDY, DONE -> true;
            default -> false;
          };
    }
  }

  private static final int CONTENT_STRETCH = -1;
  private static final int CONTENT_INVALID = -2;

  /**
   * A primitive's ordinal, or one of the two codes above. A run is copied at every hop, and writing
   * a reference would cost the collector work each time.
   */
  private int content = CONTENT_INVALID;

  /** The frame of a stretch. Any other run keeps that of an earlier one. */
  private @Nullable FrameBuffer frame;

  private int firstDword;
  private int dwords;
  private int announcingDword;
  private long start;
  private int period;
  private int alignPhase;
  private long transmission;

  /**
   * How many primitives are {@link #fold folded} into the run, and the first one's transmission.
   */
  private int followers;

  private long firstFollower;
  private boolean absorbed;

  public void setPrimitives(Primitive primitive, int copies) {
    set(primitive.ordinal(), 0, copies);
    announcingDword = Math.min(copies, primitive.sequence().detectedAfter()) - 1;
  }

  /** Dwords of a frame, where dword 0 is its opening delimiter and dword 1 its first data dword. */
  public void setStretch(FrameBuffer frame, int firstDword, int dwords) {
    set(CONTENT_STRETCH, firstDword, dwords);
    setFrame(frame);
  }

  public void setInvalid(int dwords) {
    set(CONTENT_INVALID, 0, dwords);
  }

  /**
   * Places the run in time.
   *
   * @param start when the transmitter begins the first dword
   * @param period the time of a dword at the connection rate, or else at the logical link rate
   * @param alignPhase the periods since the last clock tolerance ALIGN, 0 to 126
   */
  public void setTiming(long start, int period, int alignPhase) {
    this.start = start;
    this.period = period;
    this.alignPhase = alignPhase;
  }

  /**
   * Places the run in the first free period. Periods are counted from time zero, and the last of
   * each cycle belongs to an ALIGN.
   */
  public void placeAtOrAfter(long earliest, int period) {
    long slot = Ticks.firstPeriodFrom(earliest, period);
    if ((slot & (ALIGN_CYCLE - 1)) == ALIGN_CYCLE - 1) {
      slot++;
    }
    setTiming(slot * period, period, (int) slot & (ALIGN_CYCLE - 1));
  }

  /**
   * Places the run at exactly the time at which it cuts another. That may lie between two periods
   * of its own, or in the period of an ALIGN, which then follows the run's first dword.
   */
  public void placeAtCut(long time, int period) {
    int phase = (int) Ticks.firstPeriodFrom(time, period) & (ALIGN_CYCLE - 1);
    setTiming(time, period, Math.min(phase, ALIGN_CYCLE - 2));
  }

  /** Names the frame or sequence that the run is part of. Only this and a copy change the name. */
  public void setTransmission(long transmission) {
    this.transmission = transmission;
  }

  public void copyFrom(Run other) {
    set(other.content, other.firstDword, other.dwords);
    if (content == CONTENT_STRETCH) {
      setFrame(other.frame);
    }
    transmission = other.transmission;
    followers = other.followers;
    firstFollower = other.firstFollower;
    announcingDword = other.announcingDword;
    setTiming(other.start, other.period, other.alignPhase);
  }

  /**
   * Has the next primitive travel with this run, which spares a run on each link: the SATA_CONT
   * after a SATA sequence, or an RRDY after an ACK, a NAK or an RRDY. Such <em>followers</em> have
   * consecutive transmissions, and are not among the {@link #dwords}. Whatever looks at dwords one
   * by one unfolds them first.
   */
  public void fold(long followerTransmission) {
    if (followers++ == 0) {
      firstFollower = followerTransmission;
    }
  }

  public int followers() {
    return followers;
  }

  public void dropFollowers() {
    followers = 0;
  }

  /** Says that the receiver would do nothing on the followers, so that they need no event. */
  public void absorbFollowers() {
    absorbed = true;
  }

  boolean areFollowersAbsorbed() {
    return absorbed;
  }

  /** Becomes a follower of another run, counted from 0. */
  void setFollowerOf(Run head, int number) {
    setPrimitives(head.isConnectionTraffic() ? Primitive.RRDY_NORMAL : Primitive.SATA_CONT, 1);
    transmission = head.firstFollower + number;
    int dword = head.dwords + number;
    setTiming(head.timeOf(dword), head.period, (head.alignPhase + dword) % (ALIGN_CYCLE - 1));
  }

  /** When the last follower begins, or the run itself if it has none. */
  long lastStart() {
    return followers == 0 ? start : timeOf(dwords + followers - 1);
  }

  /** When the link is free again, unless the run is cut. */
  public long endWithFollowers() {
    return timeOf(dwords + followers - 1) + period;
  }

  /** Hands on the run, and then each follower as a run of its own. */
  public void unfoldTo(Consumer<Run> taker) {
    if (followers == 0) {
      taker.accept(this);
      return;
    }
    Run part = new Run();
    part.copyFrom(this);
    part.dropFollowers();
    taker.accept(part);
    for (int number = 0; number < followers; number++) {
      part.setFollowerOf(this, number);
      taker.accept(part);
    }
  }

  /** Becomes what is left of another run from one of its dwords on. */
  public void copyRestOf(Run other, int dword) {
    copyFrom(other);
    firstDword += dword;
    dwords -= dword;
    announcingDword = Math.min(announcingDword, dwords - 1);
    setTiming(other.timeOf(dword), other.period, (other.alignPhase + dword) % (ALIGN_CYCLE - 1));
  }

  public Kind kind() {
    return content >= 0
        ? Kind.PRIMITIVES
        : content == CONTENT_STRETCH ? Kind.STRETCH : Kind.INVALID;
  }

  /** The primitive of a run of primitives. */
  public Primitive primitive() {
    return content >= 0 ? ALL_PRIMITIVES[content] : Primitive.ERROR;
  }

  /** The frame of a stretch. */
  public FrameBuffer frame() {
    return requireNonNull(content == CONTENT_STRETCH ? frame : null, "only a stretch has a frame");
  }

  /**
   * Holds the frame of a stretch, for a copy that outlives the call in which it was handed over.
   */
  public void retainFrame() {
    if (content == CONTENT_STRETCH) {
      frame().retain();
    }
  }

  public void releaseFrame() {
    if (content == CONTENT_STRETCH) {
      frame().release();
    }
  }

  /**
   * Whether the run is the everyday traffic of an SSP or SMP connection, which expanders pass on
   * without acting on it.
   */
  public boolean isConnectionTraffic() {
    return content >= 0
        ? IS_CONNECTION_TRAFFIC[content] && dwords == 1
        : content == CONTENT_STRETCH && frame().opening() == Primitive.SOF;
  }

  /** Whether the run only stands where the signal ended, to cut the frame before it. */
  boolean isGap() {
    return transmission == NOT_SENT && primitive() == Primitive.ALIGN_0;
  }

  /** Where in its frame a stretch begins. */
  public int firstDword() {
    return firstDword;
  }

  /** The length, if nothing cuts the run. */
  public int dwords() {
    return dwords;
  }

  /** See {@link org.sassim.phy.trace.TraceEvent#transmission}. No device may act on it. */
  public long transmission() {
    return transmission;
  }

  public long start() {
    return start;
  }

  public int period() {
    return period;
  }

  public int alignPhase() {
    return alignPhase;
  }

  /** When the transmitter begins one of the run's dwords. */
  public long timeOf(int dword) {
    int periods =
        alignPhase + dword < ALIGN_CYCLE - 1
            ? dword
            : dword + (alignPhase + dword) / (ALIGN_CYCLE - 1);
    return start + (long) period * periods;
  }

  /** When the last dword's period is over. */
  public long end() {
    return timeOf(dwords - 1) + period;
  }

  /** How many dwords begin before a time: what is left of a run that is cut then. */
  public int dwordsBefore(long time) {
    if (time <= start) {
      return 0;
    }
    if (time > timeOf(dwords - 1)) {
      return dwords;
    }
    int periods = ((int) (time - start) + period - 1) / period;
    return periods - (alignPhase + periods) / ALIGN_CYCLE;
  }

  /** The dword whose arrival announces the run. A sequence waits until it can be detected. */
  public int announcingDword() {
    return announcingDword;
  }

  private void setFrame(@Nullable FrameBuffer newFrame) {
    if (frame != newFrame) {
      frame = newFrame;
    }
  }

  private void set(int content, int firstDword, int dwords) {
    this.content = content;
    followers = 0;
    absorbed = false;
    this.firstDword = firstDword;
    this.dwords = dwords;
    announcingDword = 0;
  }

  @Override
  public String toString() {
    String what =
        switch (kind()) {
          case PRIMITIVES -> dwords + " x " + primitive();
          case STRETCH -> dwords + " dwords of a frame from dword " + firstDword;
          case INVALID -> dwords + " invalid dwords";
        };
    return what + " at " + Ticks.format(start);
  }
}
