package org.sassim.domain.sat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.layout.Verify;

/**
 * One READ, WRITE, VERIFY or WRITE AND VERIFY. Each pass over its blocks is one ATA command or, if
 * it is too long for that, several in turn.
 */
final class Transfers {
  private static final int MOST_BLOCKS = 0x1_0000;
  private static final int MOST_BYTES = 32 << 20;

  private enum Pass {
    READ,
    WRITE,
    VERIFY,
    COMPARE
  }

  private final Translation translation;
  private final Exchange exchange;
  private final byte[] cdb;
  private final BlockCdb form;
  private final int size;
  private final boolean queued;

  /** Whether the medium itself is meant, and not the disk's cache. */
  private final boolean forced;

  private byte[] dataIn = new byte[0];
  private int bytesOut;

  private Transfers(Translation translation, boolean forced) {
    this.translation = translation;
    this.exchange = translation.exchange();
    this.cdb = translation.cdb();
    this.form = BlockCdb.of(cdb);
    this.size = translation.disk().blockSize();
    this.queued = translation.disk().queueDepth() > 0;
    this.forced = forced;
  }

  static void read(Translation command) {
    new Transfers(command, hasFua(command)).start(List.of(Pass.READ));
  }

  static void write(Translation command) {
    new Transfers(command, hasFua(command)).start(List.of(Pass.WRITE));
  }

  static void verify(Translation command) {
    checkOf(command)
        .ifPresent(check -> new Transfers(command, /* forced= */ true).start(List.of(check)));
  }

  static void writeAndVerify(Translation command) {
    checkOf(command)
        .ifPresent(
            check -> new Transfers(command, /* forced= */ true).start(List.of(Pass.WRITE, check)));
  }

  private static boolean hasFua(Translation command) {
    return BlockCdb.of(command.cdb()).forcesUnitAccess(command.cdb());
  }

  private static Optional<Pass> checkOf(Translation command) {
    int check = Verify.BYTE_CHECK.get(command.cdb());
    if (check > Verify.COMPARE) {
      command.refuse(Verify.BYTE_CHECK);
      return Optional.empty();
    }
    return Optional.of(check == Verify.COMPARE ? Pass.COMPARE : Pass.VERIFY);
  }

  private void start(List<Pass> passes) {
    long bytes = form.blocks(cdb) * size;
    long room =
        switch (passes.get(0)) {
          case READ -> exchange.request().dataInLength();
          case WRITE, COMPARE -> exchange.request().dataOut().limit();
          case VERIFY -> Long.MAX_VALUE;
        };
    if (!form.equals(BlockCdb.SIZE_6) && BlockCdb.PROTECT.get(cdb) != 0) {
      translation.refuse(BlockCdb.PROTECT);
    } else if (translation.checkRange()) {
      if (bytes > room) {
        translation.refuse(form.length());
      } else {
        begin(passes);
      }
    }
  }

  /** Only NCQ commands have a FUA bit. Without one, a flush goes before a read or after a write. */
  private void begin(List<Pass> passes) {
    if (passes.isEmpty()) {
      exchange.end(Sense.NONE, dataIn, bytesOut);
      return;
    }
    Pass pass = passes.get(0);
    Runnable rest = () -> begin(passes.subList(1, passes.size()));
    if (!forced || queued || pass == Pass.VERIFY) {
      continueAfter(pass, 0, rest);
    } else if (pass == Pass.WRITE) {
      continueAfter(pass, 0, () -> flush(rest));
    } else {
      flush(() -> continueAfter(pass, 0, rest));
    }
  }

  private void flush(Runnable then) {
    translation.issue(AtaCommand.flushCache(), flushed -> then.run());
  }

  private void continueAfter(Pass pass, long done, Runnable then) {
    long left = form.blocks(cdb) - done;
    if (left == 0) {
      then.run();
      return;
    }
    int count = (int) Math.min(left, Math.min(MOST_BLOCKS, Math.max(1, MOST_BYTES / size)));
    AtaCommand command =
        command(pass, count % MOST_BLOCKS).withLba(form.address().getLong(cdb) + done);
    translation.issue(
        pass == Pass.WRITE ? command.withDataOut(dataOut(done, count)) : command,
        result -> {
          Sense fault =
              pass == Pass.READ || pass == Pass.COMPARE
                  ? take(pass, result.data(), done, count)
                  : Sense.NONE;
          if (fault.isEmpty()) {
            continueAfter(pass, done + count, then);
          } else {
            exchange.refuse(fault);
          }
        });
  }

  private AtaCommand command(Pass pass, int countField) {
    boolean write = pass == Pass.WRITE;
    if (pass == Pass.VERIFY) {
      return AtaCommand.of(AtaCodes.READ_VERIFY_SECTORS_EXT).withCount(countField);
    }
    if (!queued) {
      return AtaCommand.of(write ? AtaCodes.WRITE_DMA_EXT : AtaCodes.READ_DMA_EXT)
          .withCount(countField);
    }
    AtaCommand command =
        AtaCommand.of(write ? AtaCodes.WRITE_FPDMA_QUEUED : AtaCodes.READ_FPDMA_QUEUED)
            .withFeatures(countField);
    return forced ? command.withDevice(command.device() | AtaCodes.FORCE_UNIT_ACCESS) : command;
  }

  private byte[] dataOut(long done, int count) {
    byte[] data = new byte[count * size];
    exchange.request().dataOut().get((int) done * size, data);
    bytesOut = (int) done * size + data.length;
    return data;
  }

  /** Keeps or compares what a read has brought, and returns what is wrong with it. */
  private Sense take(Pass pass, byte[] data, long done, int count) {
    int offset = (int) done * size;
    if (data.length != count * size) {
      return Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.DATA_PHASE_ERROR);
    }
    if (pass == Pass.COMPARE) {
      int differs = Arrays.mismatch(data, dataOut(done, count));
      return differs < 0
          ? Sense.NONE
          : Sense.of(SenseKey.MISCOMPARE, AdditionalSense.MISCOMPARE_DURING_VERIFY_OPERATION)
              .withInformation((long) offset + differs);
    }
    if (offset > 0) {
      System.arraycopy(data, 0, dataIn, offset, data.length);
    } else {
      int length = (int) form.blocks(cdb) * size;
      dataIn = data.length == length ? data : Arrays.copyOf(data, length);
    }
    return Sense.NONE;
  }
}
