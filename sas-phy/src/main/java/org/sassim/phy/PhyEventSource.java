package org.sassim.phy;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** What a phy counts or records the peak of (table 37). */
public enum PhyEventSource {
  /** 01h, a wrapping count. */
  INVALID_DWORD(0x01),
  /** 02h, a wrapping count. */
  RUNNING_DISPARITY_ERROR(0x02),
  /** 03h, a wrapping count. */
  LOSS_OF_DWORD_SYNC(0x03),
  /** 04h, a wrapping count. */
  PHY_RESET_PROBLEM(0x04),
  /** 05h, a wrapping count. */
  ELASTICITY_BUFFER_OVERFLOW(0x05),
  /** 06h, a wrapping count. */
  RECEIVED_ERROR(0x06),
  /** 20h, a wrapping count. */
  RECEIVED_ADDRESS_FRAME_ERROR(0x20),
  /** 21h, a wrapping count. */
  TRANSMITTED_ABANDON_CLASS_OPEN_REJECT(0x21),
  /** 22h, a wrapping count. */
  RECEIVED_ABANDON_CLASS_OPEN_REJECT(0x22),
  /** 23h, a wrapping count. */
  TRANSMITTED_RETRY_CLASS_OPEN_REJECT(0x23),
  /** 24h, a wrapping count. */
  RECEIVED_RETRY_CLASS_OPEN_REJECT(0x24),
  /** 25h, a wrapping count. */
  RECEIVED_AIP_WAITING_ON_PARTIAL(0x25),
  /** 26h, a wrapping count. */
  RECEIVED_AIP_WAITING_ON_CONNECTION(0x26),
  /** 27h, a wrapping count. */
  TRANSMITTED_BREAK(0x27),
  /** 28h, a wrapping count. */
  RECEIVED_BREAK(0x28),
  /** 29h, a wrapping count. */
  BREAK_TIMEOUT(0x29),
  /** 2Ah, a wrapping count. */
  CONNECTION(0x2A),
  /** 2Bh, a peak value. */
  PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT(0x2B),
  /** 2Ch, a peak value. */
  PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME(0x2C),
  /** 2Dh, a peak value in microseconds. */
  PEAK_ARBITRATION_TIME(0x2D),
  /** 2Eh, a peak value in microseconds. */
  PEAK_CONNECTION_TIME(0x2E),
  /** 40h, a wrapping count. */
  TRANSMITTED_SSP_FRAME(0x40),
  /** 41h, a wrapping count. */
  RECEIVED_SSP_FRAME(0x41),
  /** 42h, a wrapping count. */
  TRANSMITTED_SSP_FRAME_ERROR(0x42),
  /** 43h, a wrapping count. */
  RECEIVED_SSP_FRAME_ERROR(0x43),
  /** 44h, a wrapping count. */
  TRANSMITTED_CREDIT_BLOCKED(0x44),
  /** 45h, a wrapping count. */
  RECEIVED_CREDIT_BLOCKED(0x45),
  /** 50h, a wrapping count. */
  TRANSMITTED_SATA_FRAME(0x50),
  /** 51h, a wrapping count. */
  RECEIVED_SATA_FRAME(0x51),
  /** 52h, a wrapping count. */
  SATA_FLOW_CONTROL_BUFFER_OVERFLOW(0x52),
  /** 60h, a wrapping count. */
  TRANSMITTED_SMP_FRAME(0x60),
  /** 61h, a wrapping count. */
  RECEIVED_SMP_FRAME(0x61),
  /** 63h, a wrapping count. */
  RECEIVED_SMP_FRAME_ERROR(0x63);

  private static final ByCode<PhyEventSource> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  PhyEventSource(int code) {
    this.code = code;
  }

  /** The source with this code, unless the code is 00h, reserved or vendor specific. */
  public static Optional<PhyEventSource> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a PHY EVENT SOURCE field. */
  public int code() {
    return code;
  }

  /** Whether this is a peak value detector rather than a wrapping counter. */
  public boolean isPeak() {
    return code >= PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT.code && code <= PEAK_CONNECTION_TIME.code;
  }
}
