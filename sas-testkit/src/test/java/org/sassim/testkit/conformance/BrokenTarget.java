package org.sassim.testkit.conformance;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.TlrControl;

/**
 * A RAM disk that can read and write, and gets most else wrong. A careless one aborts nothing and
 * checks nothing. A rash one aborts every command at any excuse, and sends too little.
 */
final class BrokenTarget extends EndDeviceFirmware {
  private record Write(int start, int length, int received) {}

  private final boolean rash;
  private boolean attention;
  private final byte[] medium = new byte[64 * 512];

  /** By tag alone, whatever the initiator. */
  private final Map<Integer, Write> writes = new HashMap<>();

  private BrokenTarget(boolean rash) {
    this.rash = rash;
  }

  static Conformance careless() {
    return Conformance.ofSspTarget(hardware -> new BrokenTarget(false));
  }

  static Conformance rash() {
    return Conformance.ofSspTarget(hardware -> new BrokenTarget(true));
  }

  @Override
  public void linkDown(int phy) {
    abortAllIfRash();
  }

  @Override
  public void sspFrameReceived(PortPeer host, SspFrame frame) {
    if (frame.type() == SspFrame.Type.DATA && writes.containsKey(frame.tag())) {
      store(host, frame);
    } else if (frame.type() == SspFrame.Type.COMMAND && frame.isWellFormed()) {
      execute(host, frame);
    } else if (frame.type() == SspFrame.Type.TASK && frame.isWellFormed()) {
      abortAllIfRash();
      host.send(
          SspFrame.response(frame.tag(), new TaskResponse(ResponseCode.FUNCTION_COMPLETE, 0)));
    } else if (!rash) {
      good(host, frame);
    }
  }

  @Override
  public void powerLossExpected() {
    attention = true;
  }

  private void execute(PortPeer host, SspFrame command) {
    CdbFields fields = CdbFields.of(command.cdb());
    boolean transfers = fields.isRead() || fields.isWrite();
    int start = transfers ? (int) (fields.logicalBlockAddress() % 64) * 512 : 0;
    int length = transfers ? (int) fields.blocks() * 512 : 0;
    if (attention && fields.isReadCapacity()) {
      attention = false;
      host.send(
          SspFrame.response(
              command.tag(),
              ScsiStatus.CHECK_CONDITION,
              Sense.of(SenseKey.UNIT_ATTENTION, 0x2F01)));
    } else if (writes.remove(command.tag()) != null) {
      host.send(
          SspFrame.response(
              command.tag(),
              ScsiStatus.CHECK_CONDITION,
              Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.OVERLAPPED_COMMANDS_ATTEMPTED)));
    } else if (fields.isWrite() && length > 0) {
      writes.put(command.tag(), new Write(start, length, 0));
      SspFrame xferRdy = SspFrame.xferRdy(command.tag(), 0, length);
      boolean retries = rash || command.tlrControl() == TlrControl.ENABLE;
      host.send(retries ? xferRdy.with(SspFrame.RetryBit.RETRY_DATA_FRAMES) : xferRdy);
    } else {
      byte[] data =
          fields.isReadCapacity()
              ? ReadCapacityData.replyTo(command.cdb(), 64, 512)
              : Arrays.copyOfRange(medium, start, start + (rash ? length / 2 : length));
      List<SspFrame> frames = SspFrame.data(command.tag(), 0, data);
      host.send(frames);
      good(host, command);
    }
  }

  private void store(PortPeer host, SspFrame frame) {
    Write write = writes.remove(frame.tag());
    byte[] data = frame.informationUnit();
    System.arraycopy(data, 0, medium, write.start + write.received, data.length);
    if (write.received + data.length < write.length) {
      writes.put(frame.tag(), new Write(write.start, write.length, write.received + data.length));
    } else {
      good(host, frame);
    }
  }

  private void abortAllIfRash() {
    if (rash) {
      writes.clear();
    }
  }

  private static void good(PortPeer host, SspFrame frame) {
    host.send(SspFrame.response(frame.tag(), ScsiStatus.GOOD, Sense.NONE));
  }
}
