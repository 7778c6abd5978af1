package org.sassim.phy.sp;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.phy.signal.TestDwords;

/** Programmed rates, SP's variables and the phy test function, as management sees them. */
final class SpManagement implements PhyManagement {
  // Table 232.
  private static final int NO_SSC = 0b00;
  private static final int CENTER_SPREADING = 0b01;
  private static final int DOWN_SPREADING = 0b10;

  private final Sp sp;
  private final PhySettings hardware;
  private @Nullable LinkRate programmedMin;
  private @Nullable LinkRate programmedMax;

  SpManagement(Sp sp, PhySettings hardware) {
    this.sp = sp;
    this.hardware = hardware;
  }

  void forgetProgrammedRates() {
    programmedMin = null;
    programmedMax = null;
    sp.programmed = hardware;
  }

  @Override
  public LinkRate hardwareMinRate() {
    return hardware.minRate();
  }

  @Override
  public LinkRate hardwareMaxRate() {
    return hardware.maxRate();
  }

  @Override
  public LinkRate programmedMinRate() {
    return programmedMin == null ? hardwareMinRate() : programmedMin;
  }

  @Override
  public LinkRate programmedMaxRate() {
    return programmedMax == null ? hardwareMaxRate() : programmedMax;
  }

  @Override
  public boolean programRates(LinkRate min, LinkRate max) {
    if (hardwareMinRate().isFasterThan(min)
        || max.isFasterThan(hardwareMaxRate())
        || !hardware.hasRateWithin(min, max)) {
      return false;
    }
    programmedMin = min;
    programmedMax = max;
    sp.programmed = sp.programmed.withRates(min, max);
    return true;
  }

  @Override
  public int programmedCapabilities() {
    return sp.programmed.capabilities();
  }

  @Override
  public int currentCapabilities() {
    return sp.transmittedCapabilities;
  }

  @Override
  public int attachedCapabilities() {
    return sp.receivedCapabilities;
  }

  @Override
  public boolean negotiatedSsc() {
    return sp.linkUp && sp.ssc;
  }

  @Override
  public boolean supportsMultiplexing() {
    return hardware.requestedLogicalRate().isPresent();
  }

  @Override
  public void programLogicalRate(LinkRate rate) {
    checkState(supportsMultiplexing(), "%s does not support multiplexing", sp.line.site());
    sp.programmed = sp.programmed.withMultiplexing(rate);
  }

  @Override
  public boolean supportsSata() {
    return hardware.supportsSata();
  }

  @Override
  public boolean supportsPortSelector() {
    return hardware.supportsPortSelector();
  }

  @Override
  public boolean isSataDeviceAttached() {
    return sp.sataDeviceAttached;
  }

  @Override
  public int hotPlugTimeouts() {
    return sp.hotPlug.timeouts();
  }

  @Override
  public boolean isPortSelectorAttached() {
    return sp.portSelectorAttached;
  }

  @Override
  public void transmitPortSelectionSignal() {
    checkPowered();
    checkState(supportsPortSelector(), "%s does not support SATA port selectors", sp.line.site());
    sp.reason = ResetReason.LINK_RESET;
    sp.transmitPortSelectionSignal();
  }

  @Override
  public boolean supportsTest(LinkRate rate, boolean sata, int ssc) {
    boolean modulates =
        switch (ssc) {
          case NO_SSC -> true;
          case CENTER_SPREADING -> !sata && hardware.spreadsAroundCenter();
          case DOWN_SPREADING -> hardware.supportsSsc() && (sata || !hardware.isExpander());
          default -> false;
        };
    return modulates && hardware.rates().contains(rate) && (!sata || supportsSata());
  }

  @Override
  public void startTest(TestPattern pattern, LinkRate rate) {
    checkPowered();
    checkArgument(
        hardware.rates().contains(rate), "%s cannot transmit at %s", sp.line.site(), rate);
    sp.reset(Sp.Cause.PHY_TEST);
    sp.line.transmitDwords(rate, TestDwords.of(pattern));
  }

  @Override
  public void stopTest() {
    if (isTesting()) {
      sp.reason = ResetReason.PHY_TEST_STOPPED;
      sp.reset(Sp.Cause.OTHER);
    }
  }

  @Override
  public boolean isTesting() {
    return sp.cause == Sp.Cause.PHY_TEST;
  }

  private void checkPowered() {
    checkState(sp.cause != Sp.Cause.POWER_OFF, "%s is powered off", sp.line.site());
  }
}
