package org.sassim.transport.ssp.target;

import java.util.function.Consumer;
import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;

/**
 * A received command, with the transport protocol services for it (10.2.1). One transfer runs at a
 * time, and each follows on from the last in its direction; only the last may end within a dword.
 * No call calls back before it returns. Once the command has ended, calls do nothing.
 */
public final class TargetCommand {
  private final StTts server;
  private final Lun lun;
  private final byte[] cdb;
  private final TaskAttribute attribute;
  private final int priority;

  TargetCommand(StTts server, Lun lun, byte[] cdb, TaskAttribute attribute, int priority) {
    this.server = server;
    this.lun = lun;
    this.cdb = cdb;
    this.attribute = attribute;
    this.priority = priority;
  }

  public SasAddress initiator() {
    return server.initiator();
  }

  public int tag() {
    return server.tag();
  }

  public Lun lun() {
    return lun;
  }

  /** At least 16 bytes, and not a copy. */
  public byte[] cdb() {
    return cdb;
  }

  public TaskAttribute attribute() {
    return attribute;
  }

  public int priority() {
    return priority;
  }

  /** Whether the command was completed or aborted, be it by the port. */
  public boolean hasEnded() {
    return server.hasEnded();
  }

  /** Send Data-In (10.2.1.6). The port divides the data into bursts. It may be empty. */
  public void sendDataIn(int length, DataSource data, Consumer<DeliveryResult> delivered) {
    server.sendDataIn(length, data, delivered);
  }

  /** Send Data-In for a whole array, which is not copied. */
  public void sendDataIn(byte[] data, Consumer<DeliveryResult> delivered) {
    sendDataIn(
        data.length,
        (offset, frame, frameOffset, length) ->
            System.arraycopy(data, offset, frame, frameOffset, length),
        delivered);
  }

  /** Receive Data-Out (10.2.1.8), until the buffer is full. The port asks for it burst by burst. */
  public void receiveDataOut(byte[] buffer, Consumer<DeliveryResult> received) {
    server.receiveDataOut(buffer, received);
  }

  /**
   * Whether a first burst has gone beyond the end of the last Receive Data-Out. Only the device
   * server knows whether it will ask for the rest, or has too much write data (table 189).
   */
  public boolean hasSurplusWriteData() {
    return server.hasSurplusWriteData();
  }

  /** Whether the last write DATA frame came by the phy with this identifier. */
  public boolean hasWriteDataFrom(int phy) {
    return server.hasWriteDataFrom(phy);
  }

  /** Send Command Complete (10.2.1.4). It terminates a transfer that is under way. */
  public void complete(ScsiStatus status, Sense sense) {
    complete(status, 0, sense);
  }

  public void complete(ScsiStatus status, int statusQualifier, Sense sense) {
    server.sendStatus(status, statusQualifier, sense);
  }

  /** Runs an action once the RESPONSE frame has had its ACK, and never without one. */
  public void afterResponseAck(Runnable action) {
    server.afterResponseAck(action);
  }

  /** Ends the command without status. This is also Terminate Data Transfer (10.2.1.10). */
  public void abort() {
    if (!hasEnded()) {
      server.cancel();
    }
  }
}
