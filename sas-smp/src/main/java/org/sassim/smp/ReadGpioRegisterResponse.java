package org.sassim.smp;

import java.util.Arrays;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.SmpFrame;

/** The contents of GPIO registers (SFF-8485). */
public final class ReadGpioRegisterResponse extends SmpResponse {
  private final int count;

  ReadGpioRegisterResponse(byte[] frame, int count) {
    super(Gpio.READ_FORMAT, frame);
    this.count = count;
  }

  /** The registers that were asked for, each with its first byte as the most significant. */
  public int[] registers() {
    int[] registers = new int[count];
    Arrays.setAll(registers, i -> Gpio.VALUE.get(fields(), SmpFrame.size(i)));
    return registers;
  }
}
