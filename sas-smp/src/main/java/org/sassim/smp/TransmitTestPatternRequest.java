package org.sassim.smp;

import java.util.function.Consumer;
import org.sassim.smp.layout.PhyTestFunction;

/**
 * PHY TEST FUNCTION with TRANSMIT PATTERN (10.4.3.29): as a SAS phy without SSC, unless refined.
 */
public final class TransmitTestPatternRequest extends SmpRequest<SmpResponse> {
  private static final int CENTER_SPREADING = 1;
  private static final int DOWN_SPREADING = 2;

  TransmitTestPatternRequest(byte[] frame) {
    super(
        PhyTestFunction.FORMAT,
        frame,
        response -> new SmpResponse(PhyTestFunction.FORMAT, response));
  }

  /** Transmits as a SATA phy. */
  public TransmitTestPatternRequest asSata() {
    return with(frame -> PhyTestFunction.SATA.set(frame, true));
  }

  /** Transmits with center-spreading SSC. */
  public TransmitTestPatternRequest centerSpreadingSsc() {
    return with(frame -> PhyTestFunction.SSC.set(frame, CENTER_SPREADING));
  }

  /** Transmits with down-spreading SSC. */
  public TransmitTestPatternRequest downSpreadingSsc() {
    return with(frame -> PhyTestFunction.SSC.set(frame, DOWN_SPREADING));
  }

  private TransmitTestPatternRequest with(Consumer<byte[]> change) {
    return new TransmitTestPatternRequest(edited(change));
  }
}
