package org.sassim.phy;

/** A rate at which a phy can train, with or without SSC, lowest priority first (table 101). */
public enum SupportedSetting {
  /** 1.5 Gbps without spread spectrum clocking. */
  G1_WITHOUT_SSC(LinkRate.G1, false),
  /** 1.5 Gbps with spread spectrum clocking. */
  G1_WITH_SSC(LinkRate.G1, true),
  /** 3 Gbps without spread spectrum clocking. */
  G2_WITHOUT_SSC(LinkRate.G2, false),
  /** 3 Gbps with spread spectrum clocking. */
  G2_WITH_SSC(LinkRate.G2, true),
  /** 6 Gbps without spread spectrum clocking. */
  G3_WITHOUT_SSC(LinkRate.G3, false),
  /** 6 Gbps with spread spectrum clocking. */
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
