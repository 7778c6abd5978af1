package org.sassim.domain.scsi.primary;

import java.util.function.BiConsumer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticCommands;
import org.sassim.domain.scsi.target.InquiryCommand;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.CommandTable;
import org.sassim.transport.scsi.server.Reply;

/** The commands that are not specific to a type of logical unit (SPC-4). */
public final class PrimaryCommands {
  private PrimaryCommands() {}

  /**
   * The table to which a type of logical unit adds its own commands. REPORT LUNS is in it so that
   * it lists all that the unit serves, though the unit answers that before any device server.
   */
  public static <P extends Peripheral> CommandTable<BiConsumer<ScsiTask, P>> table() {
    return new CommandTable<BiConsumer<ScsiTask, P>>()
        .with(PrimaryCommands::testUnitReady, Opcode.TEST_UNIT_READY)
        .with(PrimaryCommands::requestSense, Opcode.REQUEST_SENSE)
        .with(PrimaryCommands::inquiry, Opcode.INQUIRY)
        .with(PrimaryCommands::reportLuns, Opcode.REPORT_LUNS)
        .with(ModeCommands::modeSense, Opcode.MODE_SENSE_6, Opcode.MODE_SENSE_10)
        .with(ModeCommands::modeSelect, Opcode.MODE_SELECT_6, Opcode.MODE_SELECT_10)
        .with(LogCommands::sense, Opcode.LOG_SENSE)
        .with(LogCommands::select, Opcode.LOG_SELECT)
        .with((task, unit) -> unit.sendDiagnostic(task), Opcode.SEND_DIAGNOSTIC)
        .with(
            (task, unit) -> DiagnosticCommands.receive(task, unit.diagnosticPages()),
            Opcode.RECEIVE_DIAGNOSTIC_RESULTS);
  }

  /** Executes a command by its row of a table, or refuses it. */
  public static <P> void execute(
      CommandTable<BiConsumer<ScsiTask, P>> table, ScsiTask task, P server) {
    byte[] cdb = task.cdb();
    table
        .handlerOf(cdb)
        .ifPresentOrElse(
            handler -> handler.accept(task, server), () -> task.fail(table.refusalOf(cdb)));
  }

  private static void testUnitReady(ScsiTask task, Peripheral peripheral) {
    Sense condition = peripheral.condition();
    if (condition.key() == SenseKey.NOT_READY) {
      task.fail(condition);
    } else {
      task.complete();
    }
  }

  private static void requestSense(ScsiTask task, Peripheral peripheral) {
    TaskServices.send(task, Reply.toRequestSense(task.cdb(), peripheral.condition()));
  }

  private static void inquiry(ScsiTask task, Peripheral peripheral) {
    InquiryCommand.execute(
        task, peripheral.unit().target(), peripheral.type(), peripheral.vitalPages());
  }

  private static void reportLuns(ScsiTask task, Peripheral peripheral) {
    peripheral.unit().reportLuns(task);
  }
}
