package org.sassim.domain.sat;

import java.util.List;
import java.util.function.Consumer;
import org.sassim.link.layout.Flag;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.StartStopUnit;
import org.sassim.transport.scsi.server.CommandTable;
import org.sassim.transport.scsi.server.Reply;
import org.sassim.transport.scsi.server.Senses;

/** The SCSI commands that a SATA disk takes, and those of them that need only a few lines. */
final class SatCommands {
  private static final CommandTable<Consumer<Translation>> COMMANDS =
      new CommandTable<Consumer<Translation>>()
          .with(Transfers::read, Opcode.READ_6, Opcode.READ_10, Opcode.READ_12, Opcode.READ_16)
          .with(Transfers::write, Opcode.WRITE_6, Opcode.WRITE_10, Opcode.WRITE_12, Opcode.WRITE_16)
          .with(Transfers::verify, Opcode.VERIFY_10, Opcode.VERIFY_12, Opcode.VERIFY_16)
          .with(
              Transfers::writeAndVerify,
              Opcode.WRITE_AND_VERIFY_10,
              Opcode.WRITE_AND_VERIFY_12,
              Opcode.WRITE_AND_VERIFY_16)
          .with(SatModes::sense, Opcode.MODE_SENSE_6, Opcode.MODE_SENSE_10)
          .with(SatModes::select, Opcode.MODE_SELECT_6, Opcode.MODE_SELECT_10)
          .with(SatSelfTest::execute, Opcode.SEND_DIAGNOSTIC)
          .with(SatCommands::reportCommands, Opcode.REPORT_SUPPORTED_COMMANDS)
          .with(SatInquiry::execute, Opcode.INQUIRY)
          .with(PassThroughCommand::execute, Opcode.ATA_PASS_THROUGH_12, Opcode.ATA_PASS_THROUGH_16)
          .with(SatCommands::readCapacity, Opcode.READ_CAPACITY_10, Opcode.READ_CAPACITY_16)
          .with(SatCommands::reportLuns, Opcode.REPORT_LUNS)
          .with(SatCommands::requestSense, Opcode.REQUEST_SENSE)
          .with(SatCommands::testUnitReady, Opcode.TEST_UNIT_READY)
          .with(
              SatCommands::synchronizeCache,
              Opcode.SYNCHRONIZE_CACHE_10,
              Opcode.SYNCHRONIZE_CACHE_16)
          .with(SatCommands::startOrStop, Opcode.START_STOP_UNIT);

  private SatCommands() {}

  /** Executes a command by its row of the table, or refuses it. */
  static void execute(Translation command) {
    Exchange exchange = command.exchange();
    int code = Cdb.OPERATION_CODE.get(command.cdb());
    boolean asksWhatIsThere =
        Opcode.passesUnitAttention(code) || code == Opcode.REQUEST_SENSE.code();
    if (!exchange.request().lun().equals(Lun.ZERO) && !asksWhatIsThere) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
      return;
    }
    // The translation has neither ACA nor linked commands.
    for (Flag bit : List.of(Cdb.NACA, Cdb.LINK)) {
      if (Cdb.hasControlBit(command.cdb(), bit)) {
        exchange.refuse(
            Sense.invalidFieldInCdb(Cdb.controlByte(code), Byte.SIZE - 1 - bit.firstBit()));
        return;
      }
    }
    COMMANDS
        .handlerOf(command.cdb())
        .ifPresentOrElse(
            handler -> handler.accept(command),
            () -> exchange.refuse(COMMANDS.refusalOf(command.cdb())));
  }

  private static void readCapacity(Translation command) {
    IdentifyData disk = command.disk();
    command.exchange().answer(Reply.toReadCapacity(command.cdb(), disk.blocks(), disk.blockSize()));
  }

  private static void reportLuns(Translation command) {
    command.exchange().answer(Reply.toReportLuns(command.cdb(), List.of(Lun.ZERO)));
  }

  private static void reportCommands(Translation command) {
    command.exchange().answer(Reply.toReportSupportedCommands(command.cdb(), COMMANDS.commands()));
  }

  /** Sense data comes with its command, so none is left to ask for. */
  private static void requestSense(Translation command) {
    Sense sense =
        command.exchange().request().lun().equals(Lun.ZERO)
            ? Sense.of(SenseKey.NO_SENSE, AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION)
            : Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED);
    command.exchange().answer(Reply.toRequestSense(command.cdb(), sense));
  }

  private static void testUnitReady(Translation command) {
    command.endWith(AtaCommand.checkPowerMode());
  }

  /** ATA flushes the whole cache, whatever the range. */
  private static void synchronizeCache(Translation command) {
    if (command.checkRange()) {
      carryOut(command, AtaCommand.flushCache(), BlockCdb.IMMEDIATE);
    }
  }

  private static void startOrStop(Translation command) {
    byte[] cdb = command.cdb();
    if (StartStopUnit.CONDITION.get(cdb) != StartStopUnit.START_VALID) {
      command.refuse(StartStopUnit.CONDITION);
    } else if (StartStopUnit.MODIFIER.get(cdb) != 0) {
      command.refuse(StartStopUnit.MODIFIER);
    } else if (StartStopUnit.LOAD_EJECT.get(cdb)) {
      command.refuse(StartStopUnit.LOAD_EJECT);
    } else {
      carryOut(
          command,
          StartStopUnit.START.get(cdb) ? AtaCommand.idleImmediate() : AtaCommand.standbyImmediate(),
          StartStopUnit.IMMEDIATE);
    }
  }

  /** With IMMED the status does not wait, but later commands still queue behind the ATA command. */
  private static void carryOut(Translation command, AtaCommand translated, Flag immediate) {
    command.endWith(translated);
    if (immediate.get(command.cdb())) {
      command.exchange().succeed();
    }
  }
}
