package org.sassim.phy.sata;

import com.google.common.collect.ImmutableList;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.signal.PortSelectionSignal;

/**
 * A SATA port selector with its device, as two hosts see it (6.6.4).
 *
 * <p>Each host phy answers COMINIT with a COMWAKE. Only on the active one does the device answer
 * too. The port selection signal makes the other one active.
 */
public final class SataPortSelector {
  /** An interval of the selection signal may be off by this fraction of its length. */
  private static final int TOLERANCE_DIVISOR = 20;

  private final Site site;
  private final ImmutableList<SataDevicePhy> hostPhys;
  private int active;

  // For each host phy: when its last COMINIT came, and how many intervals have fitted the signal.
  private final long[] lastComreset = {-Ticks.SECOND, -Ticks.SECOND};
  private final int[] fittingIntervals = new int[2];

  /** A selector whose host phy 0 is active. */
  public SataPortSelector(Site site, LinkRate maxRate) {
    this.site = site;
    this.hostPhys =
        ImmutableList.of(
            new SataDevicePhy(site.phy(0), maxRate), new SataDevicePhy(site.phy(1), maxRate));
    hostPhys.forEach(phy -> phy.putBehind(this));
  }

  /** The device's phy as host 0 or 1 reaches it. */
  public SataDevicePhy hostPhy(int index) {
    return hostPhys.get(index);
  }

  /** Which host reaches the device. */
  public int activeHost() {
    return active;
  }

  boolean isActive(SataDevicePhy phy) {
    return hostPhys.indexOf(phy) == active;
  }

  void comresetDetected(SataDevicePhy phy) {
    int host = hostPhys.indexOf(phy);
    long interval = site.now() - lastComreset[host];
    lastComreset[host] = site.now();
    if (fits(interval, fittingIntervals[host])) {
      fittingIntervals[host]++;
    } else {
      fittingIntervals[host] = fits(interval, 0) ? 1 : 0;
    }
    if (fittingIntervals[host] == PortSelectionSignal.INTERVALS.size()) {
      fittingIntervals[host] = 0;
      active = host;
      hostPhys.get(1 - host).awaitReset();
    }
  }

  private static boolean fits(long interval, int position) {
    long nominal = PortSelectionSignal.INTERVALS.get(position);
    return Math.abs(interval - nominal) <= nominal / TOLERANCE_DIVISOR;
  }
}
