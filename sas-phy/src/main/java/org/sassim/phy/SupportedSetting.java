package org.sassim.phy;

/** A rate at which a phy can train, with or without SSC, lowest priority first (table 101). */
public enum SupportedSetting {
  G1_WITHOUT_SSC(LinkRate.G1, false),
  G1_WITH_SSC(LinkRate.G1, true),
  G2_WITHOUT_SSC(LinkRate.G2, false),
  G2_WITH_SSC(LinkRate.G2, true),
  G3_WITHOUT_SSC(LinkRate.G3, false),
  G3_WITH_SSC(LinkRate.G3, true);

  private final LinkRate rate;
  private final boolean ssc;

  SupportedSetting(LinkRate rate, boolean ssc) {
    this.rate = rate;
    this.ssc = ssc;
  }

  /** The physical link rate. */
  public LinkRate rate() {
    return rate;
  }

  /** Whether spread spectrum clocking is on. */
  public boolean hasSsc() {
    return ssc;
  }
}
