package org.sassim.link.stp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/** Collects the dwords of a SATA frame, as fast as its device can take them. */
final class FisAssembler {
  /** A Data FIS of 8,192 bytes with its header and its CRC. */
  private static final int MOST_DWORDS = 2_050;

  private final Site site;
  private byte[] bytes = new byte[0];

  /** The sender's buffer, in place of a copy, if the frame came whole in one stretch. */
  private @Nullable FrameBuffer whole;

  private int dwords;
  private boolean damaged;
  private int drainPeriod;
  private long drainedAt;

  FisAssembler(Site site) {
    this.site = site;
  }

  void setDrainPeriod(int ticks) {
    drainPeriod = ticks;
  }

  int drainPeriod() {
    return drainPeriod;
  }

  /** When the last dword that was announced will have been taken. */
  long drainedAt() {
    return drainedAt;
  }

  int backlog() {
    return drainPeriod == 0 ? 0 : (int) (Math.max(0, drainedAt - site.now()) / drainPeriod);
  }

  void begin() {
    if (whole != null) {
      whole.release();
      whole = null;
    }
    dwords = 0;
    damaged = false;
    drainedAt = 0;
  }

  void expect(Run stretch) {
    drainedAt = Math.max(drainedAt, site.now()) + (long) stretch.dwords() * drainPeriod;
  }

  /** Takes the first dwords of a stretch, and returns whether SATA_EOF was among them. */
  boolean add(Run stretch, int arrived) {
    drainedAt -= (long) (stretch.dwords() - arrived) * drainPeriod;
    FrameBuffer source = stretch.frame();
    int end = stretch.firstDword() + arrived;
    int first = Math.max(stretch.firstDword(), 1) - 1;
    int count = Math.min(end - 1, source.dataDwords()) - first;
    if (dwords + count > MOST_DWORDS || whole != null) {
      damaged = true;
    } else if (dwords == 0 && arrived == source.wireDwords()) {
      source.retain();
      whole = source;
      dwords = count;
    } else if (count > 0) {
      makeRoom((dwords + count) * Integer.BYTES);
      System.arraycopy(
          source.bytes(),
          first * Integer.BYTES,
          bytes,
          dwords * Integer.BYTES,
          count * Integer.BYTES);
      dwords += count;
    }
    return end == source.wireDwords();
  }

  void damage() {
    damaged = true;
  }

  boolean isIntact() {
    return !damaged && SataCrc.isGood(bytes(), dwords);
  }

  byte[] bytes() {
    return whole == null ? bytes : whole.bytes();
  }

  /** The length of an intact FIS, without its CRC. */
  int length() {
    return (dwords - 1) * Integer.BYTES;
  }

  private void makeRoom(int length) {
    if (bytes.length < length) {
      bytes = Arrays.copyOf(bytes, Math.max(length, 2 * bytes.length));
    }
  }
}
