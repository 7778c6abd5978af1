package org.sassim.smp;

import java.time.Duration;
import java.util.function.Consumer;
import org.sassim.phy.LinkRate;
import org.sassim.smp.layout.PhyControl;

/** PHY CONTROL (10.4.3.28). Settings that are not given stay as they are. */
public final class PhyControlRequest extends SmpRequest<SmpResponse> {
  PhyControlRequest(byte[] frame) {
    super(PhyControl.FORMAT, frame, response -> new SmpResponse(PhyControl.FORMAT, response));
  }

  /** Holds from the next link reset sequence on, be it the one that this request starts. */
  public PhyControlRequest minimumRate(LinkRate rate) {
    return with(frame -> PhyControl.PROGRAMMED_MINIMUM_RATE.set(frame, rate.code()));
  }

  /** Holds from the next link reset sequence on, be it the one that this request starts. */
  public PhyControlRequest maximumRate(LinkRate rate) {
    return with(frame -> PhyControl.PROGRAMMED_MAXIMUM_RATE.set(frame, rate.code()));
  }

  /** Up to 15 microseconds. */
  public PhyControlRequest partialPathwayTimeout(Duration timeout) {
    return with(
        frame -> {
          PhyControl.UPDATE_PARTIAL_PATHWAY_TIMEOUT_VALUE.set(frame, true);
          PhyControl.PARTIAL_PATHWAY_TIMEOUT_VALUE.set(frame, timeout);
        });
  }

  /** The name for {@link PhyOperation#SET_ATTACHED_DEVICE_NAME}. */
  public PhyControlRequest attachedDeviceName(long name) {
    return with(frame -> PhyControl.ATTACHED_DEVICE_NAME.set(frame, name));
  }

  private PhyControlRequest with(Consumer<byte[]> change) {
    return new PhyControlRequest(edited(change));
  }
}
