package org.sassim.smp;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** What PHY CONTROL asks of a phy (table 333). */
public enum PhyOperation {
  /** Only applies the other fields of the request. */
  NOP(0x00),
  /** Also enables a disabled phy. */
  LINK_RESET(0x01),
  /** Also enables a disabled phy. */
  HARD_RESET(0x02),
  /** Takes the link down until the next reset. */
  DISABLE(0x03),
  /** Zeroes the counters of REPORT PHY ERROR LOG. */
  CLEAR_ERROR_LOG(0x05),
  /** Gives up the requester's affiliation with the phy's STP/SATA bridge. */
  CLEAR_AFFILIATION(0x06),
  /** Makes a SATA port selector switch to this phy, and clears every affiliation. */
  TRANSMIT_SATA_PORT_SELECTION_SIGNAL(0x07),
  /** Clears the record of an I_T nexus loss in REPORT PHY SATA. */
  CLEAR_STP_I_T_NEXUS_LOSS(0x08),
  /** Sets the name that DISCOVER gives for an attached SATA device. */
  SET_ATTACHED_DEVICE_NAME(0x09);

  private static final ByCode<PhyOperation> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  PhyOperation(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<PhyOperation> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a PHY OPERATION field. */
  public int code() {
    return code;
  }
}
