package org.sassim.smp;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The register banks of SFF-8485. */
public enum GpioRegisterType {
  /** The registers that enable the interface and tell its size. */
  CONFIGURATION(0),
  /** The inputs from the backplane, one byte for each drive. */
  RECEIVE(1),
  /** The inputs as a plain stream of bits. */
  GENERAL_PURPOSE_RECEIVE(2),
  /** A byte for each drive, which sets its activity, locate and error indicators. */
  TRANSMIT(3),
  /** The outputs as a plain stream of bits. */
  GENERAL_PURPOSE_TRANSMIT(4);

  private static final ByCode<GpioRegisterType> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  GpioRegisterType(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<GpioRegisterType> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a REGISTER TYPE field. */
  public int code() {
    return code;
  }
}
