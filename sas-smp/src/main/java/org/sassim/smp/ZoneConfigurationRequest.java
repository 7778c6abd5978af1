package org.sassim.smp;

import java.util.ArrayList;
import java.util.List;
import org.sassim.link.layout.Field;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.SmpHeader;

/** A request that changes a zoning setting, and may save it. */
public class ZoneConfigurationRequest extends SmpRequest<SmpResponse> {
  private final FunctionFormat format;
  private final Field save;

  ZoneConfigurationRequest(FunctionFormat format, Field save, byte[] frame) {
    super(format, frame, response -> new SmpResponse(format, response));
    this.format = format;
    this.save = save;
  }

  /** This request with a SAVE field other than {@link ZoneSave#NO}. */
  public final SmpRequest<SmpResponse> save(ZoneSave choice) {
    return new ZoneConfigurationRequest(
        format, save, edited(frame -> save.set(frame, choice.code())));
  }

  /** The frame with one more descriptor. */
  final byte[] followedBy(DescriptorList list, byte[] descriptor) {
    List<byte[]> descriptors = new ArrayList<>(list.split(bytes()));
    descriptors.add(descriptor);
    byte[] frame = list.append(bytes(), descriptors);
    SmpHeader.REQUEST_LENGTH.set(frame, SmpFrame.dwords(frame.length));
    return frame;
  }
}
