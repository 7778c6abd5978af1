package org.sassim.phy;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One bit that a lane has yet to carry, addressed by run, dword and bit. Immutable.
 *
 * <pre>{@code
 * BitAddress.inFrame(2).dword(7).bit(13).startingWith(Disparity.NEGATIVE)
 * }</pre>
 *
 * <p>Runs are counted from 0, from the moment at which the address is given to the lane, and only
 * those that reach the chosen dword count. The dword and the bit are 0 unless they are given.
 */
public final class BitAddress {
  private static final int LAST_BIT = 39;

  private final @Nullable Primitive first;
  private final int run;
  private final int dword;
  private final int bit;
  private final @Nullable Disparity disparity;

  private BitAddress(
      @Nullable Primitive first, int run, int dword, int bit, @Nullable Disparity disparity) {
    checkArgument(run >= 0, "runs are counted from 0, but got %s", run);
    checkArgument(dword >= 0, "dwords are counted from 0, but got %s", dword);
    checkArgument(
        bit >= 0 && bit <= LAST_BIT, "a dword has bits 0 to 39 on the wire, but got %s", bit);
    this.first = first;
    this.run = run;
    this.dword = dword;
    this.bit = bit;
    this.disparity = disparity;
  }

  /** A bit of a frame or primitive sequence of any kind. */
  public static BitAddress inRun(int run) {
    return new BitAddress(null, run, 0, 0, null);
  }

  /** A bit of an SSP or SMP frame. Dword 0 is its SOF. */
  public static BitAddress inFrame(int frame) {
    return inPrimitive(Primitive.SOF, frame);
  }

  /** A bit of an IDENTIFY or OPEN address frame. Dword 0 is its SOAF. */
  public static BitAddress inAddressFrame(int frame) {
    return inPrimitive(Primitive.SOAF, frame);
  }

  /** A bit of a sequence of this primitive. Dword 0 is the first copy. */
  public static BitAddress inPrimitive(Primitive primitive, int sequence) {
    checkArgument(
        primitive.family() != Primitive.Family.ALIGN
            && primitive.family() != Primitive.Family.MUX
            && primitive != Primitive.TRAIN
            && primitive != Primitive.TRAIN_DONE,
        "%s is not sent in runs; a burst or a bit error rate can hit it",
        primitive);
    checkArgument(
        primitive != Primitive.EOF && primitive != Primitive.EOAF,
        "%s is the last dword of its frame; address it there",
        primitive);
    return new BitAddress(primitive, sequence, 0, 0, null);
  }

  /** The same address with another dword of the run. */
  public BitAddress dword(int dword) {
    return new BitAddress(first, run, dword, bit, disparity);
  }

  /** The dword, counted from the run's first. */
  public int dword() {
    return dword;
  }

  /** The same address with another bit of the dword: 0 to 39, in the order of transmission. */
  public BitAddress bit(int bit) {
    return new BitAddress(first, run, dword, bit, disparity);
  }

  /** The bit, where 0 is bit a of the first character and 39 bit j of the fourth. */
  public int bit() {
    return bit;
  }

  /**
   * The same address with the running disparity before the dword fixed, and so its ten-bit codes.
   */
  public BitAddress startingWith(Disparity disparity) {
    return new BitAddress(first, run, dword, bit, requireNonNull(disparity));
  }

  /** The running disparity before the dword, if it was given. */
  public Optional<Disparity> startingDisparity() {
    return Optional.ofNullable(disparity);
  }

  /** The primitive with which a run must begin in order to count, unless every run counts. */
  public Optional<Primitive> firstPrimitive() {
    return Optional.ofNullable(first);
  }

  /** How many runs that count pass before the one that is hit. */
  public int run() {
    return run;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BitAddress that
        && first == that.first
        && run == that.run
        && dword == that.dword
        && bit == that.bit
        && disparity == that.disparity;
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return "bit "
        + bit
        + " of dword "
        + dword
        + " of run "
        + run
        + (first == null ? "" : " that begins with " + first)
        + (disparity == null ? "" : ", from " + disparity + " disparity");
  }
}
