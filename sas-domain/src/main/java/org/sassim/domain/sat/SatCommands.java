package org.sassim.domain.sat;

import java.util.List;
import java.util.function.Consumer;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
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
          .with(Transfers::read, Opcode.READ_6, Opcode.READ_10, Opcode.READ_16)
          .with(Transfers::write, Opcode.WRITE_6, Opcode.WRITE_10, Opcode.WRITE_16)
          .with(SatInquiry::execute, Opcode.INQUIRY)
          .with(PassThrough::execute, Opcode.ATA_PASS_THROUGH_12, Opcode.ATA_PASS_THROUGH_16)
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
    boolean asksWhatIsThere = code == Opcode.INQUIRY.code() || code == Opcode.REPORT_LUNS.code();
    if (!exchange.request().lun().equals(Lun.ZERO) && !asksWhatIsThere) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
      return;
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

  /** Sense data comes with its command, so none is left to ask for. */
  private static void requestSense(Translation command) {
    Sense none = Sense.of(SenseKey.NO_SENSE, AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION);
    command.exchange().answer(Reply.toRequestSense(command.cdb(), none));
  }

  private static void testUnitReady(Translation command) {
    withoutData(command, AtaCommand.checkPowerMode());
  }

  private static void synchronizeCache(Translation command) {
    withoutData(command, AtaCommand.flushCache());
  }

  private static void startOrStop(Translation command) {
    if (StartStopUnit.CONDITION.get(command.cdb()) != StartStopUnit.START_VALID) {
      command.exchange().refuse(Senses.inCdb(StartStopUnit.CONDITION));
    } else if (StartStopUnit.START.get(command.cdb())) {
      withoutData(command, AtaCommand.idleImmediate());
    } else {
      withoutData(command, AtaCommand.standbyImmediate());
    }
  }

  private static void withoutData(Translation command, AtaCommand translated) {
    Exchange exchange = command.exchange();
    command
        .translator()
        .issue(
            exchange,
            translated,
            result -> {
              if (result.isGood()) {
                exchange.succeed();
              } else {
                exchange.refuse(Exchange.senseOf(result));
              }
            });
  }
}
