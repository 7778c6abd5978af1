package org.sassim.phy.sp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.sassim.phy.LinkRate;
import org.sassim.phy.SpeedWindow;
import org.sassim.phy.SupportedSetting;

/** The 32 bits of SNW-3 (table 98), and what two phys conclude from them. */
final class PhyCapabilities {
  private static final int START = 1 << 31;
  private static final int CENTER_SPREADING = 1 << 30;
  private static final int LOGICAL_RATE_SHIFT = 24;
  private static final int FIRST_SETTING = 1 << 23;

  private PhyCapabilities() {}

  /** What a phy transmits; zero if it does not support SNW-3. */
  static int of(PhySettings settings) {
    if (!settings.supports(SpeedWindow.SNW_3)) {
      return 0;
    }
    int bits = START | (settings.spreadsAroundCenter() ? CENTER_SPREADING : 0);
    bits |= settings.requestedLogicalRate().map(LinkRate::code).orElse(0) << LOGICAL_RATE_SHIFT;
    for (SupportedSetting setting : settings.supportedSettings()) {
      bits |= bitOf(setting);
    }
    return hasGoodParity(bits) ? bits : bits | 1;
  }

  static boolean hasGoodParity(int bits) {
    return Integer.bitCount(bits) % 2 == 0;
  }

  /** The commonly supported settings, highest priority first. */
  static List<SupportedSetting> inCommon(int transmitted, int received) {
    return Arrays.stream(SupportedSetting.values())
        .filter(setting -> (transmitted & received & bitOf(setting)) != 0)
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  /**
   * Whether both phys asked for multiplexing, and one for less than the physical rate (table 100).
   */
  static boolean enableMultiplexing(int transmitted, int received, LinkRate physicalRate) {
    int requested = Math.min(logicalRateCode(transmitted), logicalRateCode(received));
    return requested >= LinkRate.G1.code() && requested < physicalRate.code();
  }

  private static int logicalRateCode(int bits) {
    return (bits >>> LOGICAL_RATE_SHIFT) & 0xF;
  }

  private static int bitOf(SupportedSetting setting) {
    return FIRST_SETTING >>> setting.ordinal();
  }
}
