package org.sassim.domain.scsi;

import java.time.Duration;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;

/**
 * One command, as its {@link DeviceServer} sees it. Only the library implements this.
 *
 * <p>One transfer, delay or capture runs at a time. It fails if the command ends first: by an
 * abort, or by a fault on the wire, for which CHECK CONDITION has then been sent (10.2.3). A server
 * therefore needs no error path. Calls on a command that has ended have no effect.
 */
public interface ScsiTask {
  /** Read data that is made as it is needed, at most 256 KiB ahead of the wire. */
  @FunctionalInterface
  interface DataSource {
    /** Copies {@code length} bytes, from {@code offset} in this transfer, to {@code at}. */
    void copy(int offset, byte[] into, int at, int length);
  }

  /** A copy of the CDB field, which has at least 16 bytes. */
  byte[] cdb();

  /** The first byte of the CDB. */
  int operationCode();

  /** The logical unit that the command is for. */
  LogicalUnit unit();

  /** The initiator port that sent it. */
  SasAddress initiator();

  /** The target port that received it, counted from 0. */
  int port();

  /** Its tag. */
  int tag();

  /** Its task attribute. */
  TaskAttribute attribute();

  /** Sends the next read data. All transfers but the last have a multiple of four bytes. */
  Pending<Void> sendData(byte[] data);

  /** The same for data that need not be in memory at once. */
  Pending<Void> sendData(int length, DataSource source);

  /**
   * Fetches the next write data. All transfers but the last have a multiple of four bytes.
   *
   * <p>The command can still be passed to the server that the factory was handed, or to {@link
   * #capture}. That server gets the write data from its start, with whatever has been changed in
   * the arrays that this method yielded.
   */
  Pending<byte[]> receiveData(int length);

  /**
   * Fetches the rest of the write data. If a first burst has brought more, the command ends with
   * TOO MUCH WRITE DATA before the data can take effect (table 189).
   */
  default Pending<byte[]> receiveLastData(int length) {
    return receiveData(length); // For a proxy that a model has put around a command.
  }

  /** Lets time pass for this command. Unlike a scheduler's delay, it ends with an abort. */
  Pending<Void> delay(Duration time);

  /**
   * Has another server execute the command, and yields that server's read data, status and sense
   * data instead of sending them. What else it did stays done. The command goes on, to be ended by
   * {@link #answer} or in any other way, and its write data can be received from the start again.
   *
   * <p>The data is already cut to the ALLOCATION LENGTH. More than 256 MiB yields ILLEGAL REQUEST.
   */
  Pending<ScsiResult> capture(DeviceServer server);

  /** Sends a result's read data, and then ends the command with its status and sense data. */
  void answer(ScsiResult result);

  /** Sends read data, and then ends the command with GOOD. */
  void reply(byte[] data);

  /** Ends the command with GOOD. */
  void complete();

  /** Ends the command with a status that has no sense data, such as BUSY. */
  void complete(ScsiStatus status);

  /** Ends the command with CHECK CONDITION. */
  void fail(Sense sense);

  /** Whether the command has been completed or aborted. */
  boolean hasEnded();

  /** Succeeds when the command has been completed or aborted. */
  Pending<Void> ended();
}
