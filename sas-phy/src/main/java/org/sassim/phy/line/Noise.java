package org.sassim.phy.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.BitAddress;
import org.sassim.phy.Disparity;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Encoder;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.wire.Run;

/**
 * Decides which bits of one lane arrive flipped. It knows nothing of what follows from that.
 *
 * <p>Times are those at which the transmitter sent a bit. The distance to the next random error is
 * drawn ahead, so that the dwords in between need not be looked at.
 */
public final class Noise {
  static final long NEVER = Long.MAX_VALUE;

  /** Each bit of a burst is as likely to be wrong as right. */
  private static final double BURST_ERROR_RATE = 0.5;

  /** Beyond any simulation, and far from overflow. */
  private static final double MOST_BITS_BETWEEN_ERRORS = 1e17;

  private static final double MOST_DWORDS_BETWEEN_OVERFLOWS = 1e15;

  private static final int LAST_BIT = Encoder.DWORD_BITS - 1;

  private final Site site;
  private final double[] errorRates = new double[LinkRate.values().length];
  private final List<ChosenBit> chosen = new ArrayList<>(0);
  private @Nullable SplittableRandom random;
  private boolean bitExact;
  private LongConsumer bitWatcher = bits -> {};

  /**
   * The dwords from one overflow of the elasticity buffer to the next; zero if it never overflows.
   */
  private long overflowInterval;

  private long burstStart;
  private long burstEnd;

  /** The rate for which {@link #nextError} was drawn, or null if it must be drawn again. */
  private @Nullable LinkRate drawnFor;

  private long nextError;
  private @Nullable Disparity givenDisparity;

  public Noise(Site site) {
    this.site = site;
  }

  public void setErrorRate(LinkRate rate, double errorsPerBit) {
    errorRates[rate.ordinal()] = errorsPerBit;
    drawnFor = null;
  }

  public double errorRate(LinkRate rate) {
    return errorRates[rate.ordinal()];
  }

  /** Garbles the bits from now until a time. */
  public void burstUntil(long end) {
    if (site.now() >= burstEnd) {
      burstStart = site.now();
    }
    burstEnd = Math.max(burstEnd, end);
    drawnFor = null;
  }

  public void flip(BitAddress address) {
    chosen.add(new ChosenBit(address));
  }

  public void setBitExact(boolean bitExact) {
    this.bitExact = bitExact;
  }

  public void watchBits(LongConsumer watcher) {
    bitWatcher = watcher;
  }

  /** Flips the wrong bits of an encoded dword, and returns what arrives. */
  long carry(long bits, long errors) {
    bitWatcher.accept(bits ^ errors);
    return bits ^ errors;
  }

  public boolean isBitExact() {
    return bitExact;
  }

  /**
   * Makes the transmitter's clock faster than the receiver's. The deletable primitives absorb one
   * dword in 128 (7.3.2), and the surplus beyond that is lost.
   */
  public void setClockError(double partsPerMillion) {
    double surplus = partsPerMillion / 1e6 - 1.0 / Run.ALIGN_CYCLE;
    overflowInterval =
        surplus > 0 ? (long) Math.min(Math.ceil(1 / surplus), MOST_DWORDS_BETWEEN_OVERFLOWS) : 0;
  }

  /** Ends every fault. */
  public void clear() {
    Arrays.fill(errorRates, 0);
    chosen.clear();
    overflowInterval = 0;
    burstEnd = Math.min(burstEnd, site.now());
    drawnFor = null;
  }

  /** Whether no dword from a time on needs a look. */
  boolean isSilentFrom(long time, LinkRate rate) {
    return !bitExact
        && chosen.isEmpty()
        && time >= burstEnd
        && errorRate(rate) == 0
        && overflowInterval == 0;
  }

  /** The first dword at or after a time that overflows the elasticity buffer, or {@link #NEVER}. */
  long nextOverflowFrom(long time, LinkRate rate) {
    long step = overflowInterval * Ticks.perDword(rate);
    return step == 0 ? NEVER : (time + step - 1) / step * step;
  }

  /** The first wrong bit at or after a time, or {@link #NEVER}. Chosen bits are not included. */
  long nextErrorFrom(long time, LinkRate rate) {
    if (drawnFor != rate || nextError < time) {
      drawnFor = rate;
      nextError = draw(time, rate);
    }
    return nextError;
  }

  /** The wrong bits of the dword that begins at a time, as a mask for the encoder's output. */
  long errorsIn(long start, LinkRate rate) {
    int bitTime = Ticks.perDword(rate) / Encoder.DWORD_BITS;
    long end = start + Ticks.perDword(rate);
    long errors = 0;
    for (long at = nextErrorFrom(start, rate); at < end; at = nextErrorFrom(at + bitTime, rate)) {
      errors |= 1L << (LAST_BIT - (at - start) / bitTime);
    }
    return errors;
  }

  /**
   * The first dword of a run, from one on, that a chosen bit must count or hit; else its length.
   */
  int nextChosenDword(Run run, int from) {
    int next = run.dwords();
    for (int index = 0; index < chosen.size(); index++) {
      int dword = chosen.get(index).dwordIn(run);
      if (dword >= from) {
        next = Math.min(next, dword);
      }
    }
    return next;
  }

  /** Counts a dword of a run as passed, and returns the mask of the chosen bits that it holds. */
  long chosenErrorsIn(Run run, int dword) {
    long errors = 0;
    for (int index = chosen.size() - 1; index >= 0; index--) {
      ChosenBit bit = chosen.get(index);
      if (bit.dwordIn(run) == dword && bit.runsToPass-- == 0) {
        errors |= 1L << (LAST_BIT - bit.address.bit());
        givenDisparity = bit.address.startingDisparity().orElse(givenDisparity);
        site.trace(
            Layer.PHY,
            TraceEvent.Kind.NOTE,
            new Detail.Fault("flips " + bit.address, /* harms= */ true));
        chosen.remove(index);
      }
    }
    return errors;
  }

  /** The starting disparity that came with the bits just chosen, once. */
  @Nullable Disparity takeGivenDisparity() {
    Disparity given = givenDisparity;
    givenDisparity = null;
    return given;
  }

  boolean drawPositiveDisparity() {
    return random().nextBoolean();
  }

  private long draw(long time, LinkRate rate) {
    if (time >= burstEnd) {
      return drawAt(errorRate(rate), time, rate);
    }
    if (time <= burstStart) {
      // A burst begins with a wrong bit, so that the shortest one still does something.
      return Math.min(burstStart, drawAt(errorRate(rate), time, rate));
    }
    long error = drawAt(BURST_ERROR_RATE, time, rate);
    return error < burstEnd ? error : drawAt(errorRate(rate), burstEnd, rate);
  }

  /** The good bits before a wrong one are geometrically distributed. */
  private long drawAt(double errorRate, long time, LinkRate rate) {
    if (errorRate == 0) {
      return NEVER;
    }
    double goodBits = StrictMath.log1p(-random().nextDouble()) / StrictMath.log1p(-errorRate);
    long wholeBits = (long) Math.min(goodBits, MOST_BITS_BETWEEN_ERRORS);
    return time + wholeBits * (Ticks.perDword(rate) / Encoder.DWORD_BITS);
  }

  private SplittableRandom random() {
    if (random == null) {
      random = site.newRandom("bit errors");
    }
    return random;
  }

  /** A bit that waits for its run. */
  private static final class ChosenBit {
    private final BitAddress address;
    private final @Nullable Primitive first;
    private int runsToPass;

    ChosenBit(BitAddress address) {
      this.address = address;
      this.first = address.firstPrimitive().orElse(null);
      this.runsToPass = address.run();
    }

    /** Where the addressed dword would be in a run; negative if the run is of another kind. */
    int dwordIn(Run run) {
      return switch (run.kind()) {
        case PRIMITIVES -> counts(run.primitive()) ? address.dword() : -1;
        case STRETCH -> counts(run.frame().opening()) ? address.dword() - run.firstDword() : -1;
        case INVALID -> -1;
      };
    }

    private boolean counts(Primitive primitive) {
      return first == null || first == primitive;
    }
  }
}
