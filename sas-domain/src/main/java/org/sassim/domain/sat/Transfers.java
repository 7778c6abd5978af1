package org.sassim.domain.sat;

import java.util.Arrays;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.server.Senses;

/** One READ or WRITE, as one ATA command or, if it is too long for that, several in turn. */
final class Transfers {
  private static final int MOST_BLOCKS = 0x1_0000;
  private static final int MOST_BYTES = 32 << 20;

  private final Exchange exchange;
  private final byte[] cdb;
  private final IdentifyData disk;
  private final Translator translator;
  private final boolean write;
  private long first;
  private int blocks;
  private byte[] dataIn = new byte[0];

  private Transfers(Translation command, boolean write) {
    this.exchange = command.exchange();
    this.cdb = command.cdb();
    this.disk = command.disk();
    this.translator = command.translator();
    this.write = write;
  }

  static void read(Translation command) {
    new Transfers(command, /* write= */ false).start(command.exchange().request().dataInLength());
  }

  static void write(Translation command) {
    new Transfers(command, /* write= */ true).start(command.exchange().request().dataOut().limit());
  }

  private void start(int bufferBytes) {
    BlockCdb form = BlockCdb.of(cdb);
    long count = form.blocks(cdb);
    first = form.address().getLong(cdb);
    if (!form.equals(BlockCdb.SIZE_6) && BlockCdb.PROTECT.get(cdb) != 0) {
      exchange.refuse(Senses.inCdb(BlockCdb.PROTECT));
    } else if (first < 0 || first >= disk.blocks() || count > disk.blocks() - first) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
    } else if (count * disk.blockSize() > bufferBytes) {
      exchange.refuse(Senses.inCdb(form.length()));
    } else {
      blocks = (int) count;
      continueAfter(0);
    }
  }

  private void continueAfter(int done) {
    int size = disk.blockSize();
    if (done == blocks) {
      exchange.end(Sense.NONE, dataIn, write ? blocks * size : 0);
      return;
    }
    int count = Math.min(blocks - done, Math.min(MOST_BLOCKS, Math.max(1, MOST_BYTES / size)));
    AtaCommand command = command(count).withLba(first + done);
    if (write) {
      byte[] data = new byte[count * size];
      exchange.request().dataOut().get(done * size, data);
      command = command.withDataOut(data);
    }
    translator.issue(
        exchange,
        command,
        result -> {
          if (!result.isGood()) {
            exchange.refuse(Exchange.senseOf(result));
          } else if (!write && result.data().length != count * size) {
            exchange.refuse(Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.DATA_PHASE_ERROR));
          } else {
            if (!write) {
              collect(result.data(), done * size);
            }
            continueAfter(done + count);
          }
        });
  }

  private AtaCommand command(int count) {
    int field = count % MOST_BLOCKS;
    return disk.queueDepth() > 0
        ? AtaCommand.of(write ? AtaCodes.WRITE_FPDMA_QUEUED : AtaCodes.READ_FPDMA_QUEUED)
            .withFeatures(field)
        : AtaCommand.of(write ? AtaCodes.WRITE_DMA_EXT : AtaCodes.READ_DMA_EXT).withCount(field);
  }

  private void collect(byte[] data, int offset) {
    if (offset > 0) {
      System.arraycopy(data, 0, dataIn, offset, data.length);
    } else {
      int length = blocks * disk.blockSize();
      dataIn = data.length == length ? data : Arrays.copyOf(data, length);
    }
  }
}
