package org.sassim.scenarios.enddevice;

import java.util.ArrayList;
import java.util.List;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskResponse;

/**
 * The least of an SSP target: eight blocks that read as zeros, with read retries as 9.2.4.5 has
 * them.
 */
final class ZeroDisk extends EndDeviceFirmware {
  @Override
  public void sspFrameReceived(PortPeer host, SspFrame frame) {
    if (frame.type() == SspFrame.Type.TASK) {
      TaskResponse done = new TaskResponse(ResponseCode.FUNCTION_COMPLETE, 0);
      host.send(SspFrame.response(frame.tag(), done));
      return;
    }
    CdbFields cdb = CdbFields.of(frame.cdb());
    byte[] data =
        cdb.isRead()
            ? new byte[(int) cdb.blocks() * 512]
            : ReadCapacityData.replyTo(frame.cdb(), 8, 512);
    List<SspFrame> frames = new ArrayList<>(SspFrame.data(frame.tag(), 0, data));
    host.send(frames)
        .recover(
            failure -> {
              frames.set(0, frames.get(0).with(SspFrame.RetryBit.CHANGING_DATA_POINTER));
              return host.send(frames);
            })
        .onSuccess(
            acknowledged -> host.send(SspFrame.response(frame.tag(), ScsiStatus.GOOD, Sense.NONE)));
  }
}
