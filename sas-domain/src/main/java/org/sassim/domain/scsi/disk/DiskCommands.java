package org.sassim.domain.scsi.disk;

import java.util.function.BiConsumer;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.primary.PrimaryCommands;
import org.sassim.domain.scsi.reservation.Reservations;
import org.sassim.domain.scsi.reservation.ReserveCommands;
import org.sassim.domain.scsi.reservation.ReserveInCommand;
import org.sassim.domain.scsi.reservation.ReserveOutCommand;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.CommandTable;
import org.sassim.transport.scsi.server.Reply;

/** The table of the commands that a SAS disk serves. */
final class DiskCommands {
  private static final CommandTable<BiConsumer<ScsiTask, DiskServer>> TABLE =
      PrimaryCommands.<DiskServer>table()
          .with(ReadCommand::execute, Opcode.READ_6, Opcode.READ_10, Opcode.READ_12, Opcode.READ_16)
          .with(
              WriteCommand::execute,
              Opcode.WRITE_6,
              Opcode.WRITE_10,
              Opcode.WRITE_12,
              Opcode.WRITE_16)
          .with(VerifyCommands::verify, Opcode.VERIFY_10, Opcode.VERIFY_12, Opcode.VERIFY_16)
          .with(
              VerifyCommands::writeAndVerify,
              Opcode.WRITE_AND_VERIFY_10,
              Opcode.WRITE_AND_VERIFY_12,
              Opcode.WRITE_AND_VERIFY_16)
          .with(WriteSameCommand::execute, Opcode.WRITE_SAME_10, Opcode.WRITE_SAME_16)
          .with(CacheCommands::preFetch, Opcode.PRE_FETCH_10, Opcode.PRE_FETCH_16)
          .with(
              CacheCommands::synchronize, Opcode.SYNCHRONIZE_CACHE_10, Opcode.SYNCHRONIZE_CACHE_16)
          .with(DiskCommands::readCapacity, Opcode.READ_CAPACITY_10, Opcode.READ_CAPACITY_16)
          .with(StartStopCommand::execute, Opcode.START_STOP_UNIT)
          .with(FormatCommand::execute, Opcode.FORMAT_UNIT)
          .with(DefectCommands::reassign, Opcode.REASSIGN_BLOCKS)
          .with(DefectCommands::report, Opcode.READ_DEFECT_DATA_10, Opcode.READ_DEFECT_DATA_12)
          .with(reserving(ReserveCommands::reserve), Opcode.RESERVE_6, Opcode.RESERVE_10)
          .with(reserving(ReserveCommands::release), Opcode.RELEASE_6, Opcode.RELEASE_10)
          .with(reserving(ReserveInCommand::readKeys), Opcode.READ_KEYS)
          .with(reserving(ReserveInCommand::readReservation), Opcode.READ_RESERVATION)
          .with(reserving(ReserveInCommand::reportCapabilities), Opcode.REPORT_CAPABILITIES)
          .with(reserving(ReserveInCommand::readFullStatus), Opcode.READ_FULL_STATUS)
          .with(
              (task, disk) -> ReserveOutCommand.execute(task, disk.unit(), disk.reservations()),
              Opcode.REGISTER,
              Opcode.RESERVE,
              Opcode.RELEASE,
              Opcode.CLEAR,
              Opcode.PREEMPT,
              Opcode.PREEMPT_AND_ABORT,
              Opcode.REGISTER_AND_IGNORE)
          .with((task, disk) -> disk.buffers().read(task), Opcode.READ_BUFFER)
          .with((task, disk) -> disk.buffers().write(task), Opcode.WRITE_BUFFER)
          .with((task, disk) -> reportCommands(task), Opcode.REPORT_SUPPORTED_COMMANDS)
          .with(
              (task, disk) -> TaskServices.send(task, Reply.toReportSupportedFunctions(task.cdb())),
              Opcode.REPORT_SUPPORTED_FUNCTIONS);

  static void execute(ScsiTask task, DiskServer disk) {
    PrimaryCommands.execute(TABLE, task, disk);
  }

  private static void readCapacity(ScsiTask task, DiskServer disk) {
    Medium medium = disk.blocks();
    TaskServices.send(task, Reply.toReadCapacity(task.cdb(), medium.blocks(), medium.blockSize()));
  }

  private static void reportCommands(ScsiTask task) {
    TaskServices.send(task, Reply.toReportSupportedCommands(task.cdb(), TABLE.commands()));
  }

  private static BiConsumer<ScsiTask, DiskServer> reserving(
      BiConsumer<ScsiTask, Reservations> command) {
    return (task, disk) -> command.accept(task, disk.reservations());
  }

  private DiskCommands() {}
}
