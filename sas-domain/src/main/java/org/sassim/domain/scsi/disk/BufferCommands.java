package org.sassim.domain.scsi.disk;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Nexus;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.Buffers;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.server.Senses;

/** READ BUFFER and WRITE BUFFER (SPC-4), with one data buffer and an echo buffer. */
final class BufferCommands {
  private static final int DATA_BYTES = 64 * 1024;
  private static final int ECHO_BYTES = 4096;

  private final byte[] data = new byte[DATA_BYTES];

  /** What each I_T nexus last wrote to its own echo buffer. */
  private final Map<Nexus, byte[]> echoes = new LinkedHashMap<>();

  void read(ScsiTask task) {
    byte[] cdb = task.cdb();
    switch (Buffers.MODE.get(cdb)) {
      case Buffers.DATA -> {
        if (!refusesRange(task, 0)) {
          reply(task, Arrays.copyOfRange(data, Buffers.OFFSET.get(cdb), DATA_BYTES));
        }
      }
      case Buffers.DESCRIPTOR ->
          reply(task, Buffers.descriptor(Buffers.BUFFER.get(cdb) == 0 ? DATA_BYTES : 0));
      case Buffers.ECHO -> {
        byte[] echo = echoes.get(Nexus.of(task));
        if (echo == null) {
          task.fail(Senses.illegalRequest(AdditionalSense.COMMAND_SEQUENCE_ERROR));
        } else {
          reply(task, echo);
        }
      }
      case Buffers.ECHO_DESCRIPTOR -> reply(task, Buffers.echoDescriptor(ECHO_BYTES));
      default -> task.fail(Senses.inCdb(Buffers.MODE));
    }
  }

  void write(ScsiTask task) {
    byte[] cdb = task.cdb();
    int length = Buffers.LIST_LENGTH.get(cdb);
    switch (Buffers.MODE.get(cdb)) {
      case Buffers.DATA -> {
        if (!refusesRange(task, length)) {
          int offset = Buffers.OFFSET.get(cdb);
          take(task, length, bytes -> System.arraycopy(bytes, 0, data, offset, length));
        }
      }
      case Buffers.ECHO -> {
        if (length > ECHO_BYTES) {
          task.fail(Senses.inCdb(Buffers.LIST_LENGTH));
        } else {
          take(task, length, bytes -> echoes.put(Nexus.of(task), bytes));
        }
      }
      default -> task.fail(Senses.inCdb(Buffers.MODE));
    }
  }

  private static boolean refusesRange(ScsiTask task, int length) {
    byte[] cdb = task.cdb();
    if (Buffers.BUFFER.get(cdb) != 0) {
      task.fail(Senses.inCdb(Buffers.BUFFER));
    } else if (Buffers.OFFSET.get(cdb) > DATA_BYTES) {
      task.fail(Senses.inCdb(Buffers.OFFSET));
    } else if (Buffers.OFFSET.get(cdb) + length > DATA_BYTES) {
      task.fail(Senses.inCdb(Buffers.LIST_LENGTH));
    }
    return task.hasEnded();
  }

  private static void reply(ScsiTask task, byte[] bytes) {
    task.reply(Cdb.allocated(bytes, task.cdb(), Buffers.ALLOCATION));
  }

  private static void take(ScsiTask task, int length, Consumer<byte[]> store) {
    TaskServices.withLastData(task, length, store.andThen(stored -> task.complete()));
  }
}
