package org.sassim.transport.stp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;

/** An ATA command from its submission to its end. */
final class HostCommand {
  private static final int USUAL_BLOCK_BYTES = 512;

  final AtaCommand command;
  final Consumer<AtaResult> onResult;
  final Consumer<AtaFailure> onFailure;
  final long timeout;
  long deadline;
  int tag;

  private final ByteBuffer dataOut;
  private byte[] dataIn = new byte[0];
  private int bytesIn;

  HostCommand(
      AtaCommand command,
      long usualTimeout,
      Consumer<AtaResult> onResult,
      Consumer<AtaFailure> onFailure) {
    this.command = command;
    this.onResult = onResult;
    this.onFailure = onFailure;
    this.timeout = command.timeout().map(Ticks::of).orElse(usualTimeout);
    this.dataOut = command.dataOut();
  }

  /** Forgets what was transferred, for the command to be issued again. */
  void rewind() {
    dataOut.rewind();
    bytesIn = 0;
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

  void complete(AtaResult registers) {
    onResult.accept(
        registers.withData(bytesIn == dataIn.length ? dataIn : Arrays.copyOf(dataIn, bytesIn)));
  }
}
