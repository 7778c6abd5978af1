package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.List;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.layout.ConfigurePhyEvent;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/** CONFIGURE PHY EVENT (10.4.3.30). The sources go to the phy's monitors in the order given. */
public final class ConfigurePhyEventRequest extends SmpRequest<SmpResponse> {
  ConfigurePhyEventRequest(byte[] frame) {
    super(
        ConfigurePhyEvent.FORMAT,
        frame,
        response -> new SmpResponse(ConfigurePhyEvent.FORMAT, response));
  }

  /** Sets all of the phy's peak value detectors to zero. */
  public ConfigurePhyEventRequest clearPeaks() {
    return new ConfigurePhyEventRequest(
        edited(frame -> ConfigurePhyEvent.CLEAR_PEAKS.set(frame, true)));
  }

  /** Gives the next monitor a counter, or a peak value detector without a threshold. */
  public ConfigurePhyEventRequest monitor(PhyEventSource source) {
    return monitor(source, 0);
  }

  /**
   * Gives the next monitor a peak value detector that causes Broadcast (Expander) at a threshold.
   */
  public ConfigurePhyEventRequest monitor(PhyEventSource source, long threshold) {
    checkArgument(
        threshold == 0 || source.isPeak(),
        "%s is a counter, and only a peak has a threshold",
        source);
    byte[] descriptor = ConfigurePhyEvent.DESCRIPTOR.allocate();
    ConfigurePhyEvent.PHY_EVENT_SOURCE.set(descriptor, source.code());
    ConfigurePhyEvent.PEAK_VALUE_DETECTOR_THRESHOLD.set(descriptor, threshold);
    List<byte[]> descriptors = new ArrayList<>(ConfigurePhyEvent.LIST.split(bytes()));
    descriptors.add(descriptor);
    byte[] frame = ConfigurePhyEvent.LIST.append(bytes(), descriptors);
    SmpHeader.REQUEST_LENGTH.set(frame, SmpFrame.dwords(frame.length));
    return new ConfigurePhyEventRequest(frame);
  }
}
