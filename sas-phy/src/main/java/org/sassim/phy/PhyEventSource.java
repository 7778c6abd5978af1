package org.sassim.phy;

import java.util.Arrays;
import java.util.Optional;

/** What a phy counts or records the peak of (table 37). */
public enum PhyEventSource {
  INVALID_DWORD(0x01),
  RUNNING_DISPARITY_ERROR(0x02),
  LOSS_OF_DWORD_SYNC(0x03),
  PHY_RESET_PROBLEM(0x04),
  ELASTICITY_BUFFER_OVERFLOW(0x05),
  RECEIVED_ERROR(0x06),
  RECEIVED_ADDRESS_FRAME_ERROR(0x20),
  TRANSMITTED_ABANDON_CLASS_OPEN_REJECT(0x21),
  RECEIVED_ABANDON_CLASS_OPEN_REJECT(0x22),
  TRANSMITTED_RETRY_CLASS_OPEN_REJECT(0x23),
  RECEIVED_RETRY_CLASS_OPEN_REJECT(0x24),
  RECEIVED_AIP_WAITING_ON_PARTIAL(0x25),
  RECEIVED_AIP_WAITING_ON_CONNECTION(0x26),
  TRANSMITTED_BREAK(0x27),
  RECEIVED_BREAK(0x28),
  BREAK_TIMEOUT(0x29),
  CONNECTION(0x2A),
  PEAK_TRANSMITTED_PATHWAY_BLOCKED_COUNT(0x2B),
  PEAK_TRANSMITTED_ARBITRATION_WAIT_TIME(0x2C),
  /** In microseconds. */
  PEAK_ARBITRATION_TIME(0x2D),
  /** In microseconds. */
  PEAK_CONNECTION_TIME(0x2E),
  TRANSMITTED_SSP_FRAME(0x40),
  RECEIVED_SSP_FRAME(0x41),
  TRANSMITTED_SSP_FRAME_ERROR(0x42),
  RECEIVED_SSP_FRAME_ERROR(0x43),
  TRANSMITTED_CREDIT_BLOCKED(0x44),
  RECEIVED_CREDIT_BLOCKED(0x45),
  TRANSMITTED_SATA_FRAME(0x50),
  RECEIVED_SATA_FRAME(0x51),
  SATA_FLOW_CONTROL_BUFFER_OVERFLOW(0x52),
  TRANSMITTED_SMP_FRAME(0x60),
  RECEIVED_SMP_FRAME(0x61),
  RECEIVED_SMP_FRAME_ERROR(0x63);

  private final int code;

  PhyEventSource(int code) {
    this.code = code;
  }

  /** The source with this code, unless the code is 00h, reserved or vendor specific. */
  public static Optional<PhyEventSource> ofCode(int code) {
    return Arrays.stream(values()).filter(source -> source.code == code).findFirst();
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
