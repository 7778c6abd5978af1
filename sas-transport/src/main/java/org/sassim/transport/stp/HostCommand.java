package org.sassim.transport.stp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.port.Submitted;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/** An ATA command or a soft reset that a SATA host has taken, with its data. */
final class HostCommand extends Submitted<AtaResult> {
  private static final int USUAL_BLOCK_BYTES = 512;

  final AtaCommand command;
  boolean transmitted;
  boolean accepted;

  private final HostTransport transport;
  private final ByteBuffer dataOut;
  private byte[] dataIn = new byte[0];
  private int bytesIn;

  HostCommand(Site site, HostTransport transport, Object name, AtaCommand command) {
    super(site, () -> site + "'s " + name);
    this.transport = transport;
    this.command = command;
    this.dataOut = command.dataOut();
  }

  @Override
  public boolean wasTransmitted() {
    return transmitted;
  }

  @Override
  public boolean wasAnswered() {
    return accepted;
  }

  @Override
  public Optional<Primitive> openReject() {
    return isDone() ? Optional.empty() : transport.openReject();
  }

  @Override
  protected void withdraw() {
    transport.withdraw(this);
  }

  int bytesLeftToWrite() {
    return dataOut.remaining();
  }

  void copyDataOut(byte[] into, int bytes) {
    dataOut.get(into, Fis.HEADER_BYTES, bytes);
  }

  /** Returns false if no command reads that much. */
  boolean addDataIn(byte[] fis, int bytes) {
    if (bytesIn + bytes > AtaCodes.MOST_DATA_BYTES) {
      return false;
    }
    if (bytesIn + bytes > dataIn.length) {
      int expected = Math.max(AtaBlocks.blocksOf(command) * USUAL_BLOCK_BYTES, 2 * dataIn.length);
      dataIn = Arrays.copyOf(dataIn, Math.max(bytesIn + bytes, expected));
    }
    System.arraycopy(fis, Fis.HEADER_BYTES, dataIn, bytesIn, bytes);
    bytesIn += bytes;
    return true;
  }

  /** Ends with the device's registers, unless it was forgotten. */
  void complete(AtaResult registers) {
    if (!isDone()) {
      AtaResult result =
          registers.withData(bytesIn == dataIn.length ? dataIn : Arrays.copyOf(dataIn, bytesIn));
      traceEnd(result.isGood(), result);
      succeed(result);
    }
  }

  /** Fails, unless it was forgotten. */
  void abort(Failure failure) {
    if (!isDone()) {
      fail(failure);
    }
  }
}
