package org.sassim.domain.scsi.primary;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Inquiry;
import org.sassim.domain.scsi.target.Opcode;
import org.sassim.domain.scsi.target.Replies;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** Executes a command that is not specific to a type of logical unit, or refuses it. */
public final class PrimaryCommands {
  public static void execute(ScsiTask task, Unit unit, Peripheral peripheral) {
    switch (task.operationCode()) {
      case Opcode.TEST_UNIT_READY -> testUnitReady(task, peripheral.condition());
      case Opcode.REQUEST_SENSE -> Replies.requestSense(task, peripheral.condition());
      case Opcode.INQUIRY -> Inquiry.answer(task, unit.target(), peripheral.type());
      case Opcode.MODE_SENSE_6 -> new ModeCommands(task, unit, peripheral, ModeForm.SHORT).sense();
      case Opcode.MODE_SENSE_10 -> new ModeCommands(task, unit, peripheral, ModeForm.LONG).sense();
      case Opcode.MODE_SELECT_6 ->
          new ModeCommands(task, unit, peripheral, ModeForm.SHORT).select();
      case Opcode.MODE_SELECT_10 ->
          new ModeCommands(task, unit, peripheral, ModeForm.LONG).select();
      case Opcode.LOG_SENSE -> LogCommands.sense(task, unit.target());
      case Opcode.LOG_SELECT -> LogCommands.select(task, unit);
      case Opcode.SEND_DIAGNOSTIC -> DiagnosticCommands.send(task, peripheral.diagnosticPages());
      case Opcode.RECEIVE_DIAGNOSTIC_RESULTS ->
          DiagnosticCommands.receive(task, peripheral.diagnosticPages());
      default -> task.fail(Senses.illegalRequest(AdditionalSense.INVALID_COMMAND_OPERATION_CODE));
    }
  }

  private static void testUnitReady(ScsiTask task, Sense condition) {
    if (condition.key() == SenseKey.NOT_READY) {
      task.fail(condition);
    } else {
      task.complete();
    }
  }

  private PrimaryCommands() {}
}
