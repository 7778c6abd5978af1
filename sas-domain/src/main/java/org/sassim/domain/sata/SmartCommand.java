package org.sassim.domain.sata;

import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.SmartCodes;

/** One SMART command (ATA8-ACS). */
record SmartCommand(AtaServer disk, AtaCommand command) {
  private static final long KEY_BITS = 0xFF_FF00;
  private static final AtaResult GOOD = AtaResult.good().withLba(SmartCodes.KEY);

  // The COUNT of ENABLE/DISABLE ATTRIBUTE AUTOSAVE.
  private static final int AUTOSAVE_OFF = 0x00;
  private static final int AUTOSAVE_ON = 0xF1;

  Pending<AtaResult> execute() {
    int subcommand = command.features() & 0xFF;
    if ((command.lba() & KEY_BITS) != SmartCodes.KEY
        || !(disk.health.smartEnabled || subcommand == SmartCodes.ENABLE)) {
      return disk.done(AtaServer.ABORTED);
    }
    return subcommand == SmartCodes.EXECUTE
        ? test((int) command.lba() & 0xFF)
        : disk.done(answer(subcommand));
  }

  private AtaResult answer(int subcommand) {
    int count = command.count() & 0xFF;
    return switch (subcommand) {
      case SmartCodes.READ_DATA -> GOOD.withData(data().values());
      case SmartCodes.READ_THRESHOLDS -> GOOD.withData(data().thresholds());
      case SmartCodes.READ_LOG -> AtaLogs.readSmart(command, disk.health);
      case SmartCodes.RETURN_STATUS ->
          data().predictsFailure() ? GOOD.withLba(SmartCodes.FAILING) : GOOD;
      // The attributes outlast the power anyway, so there is nothing to save.
      case SmartCodes.SAVE_ATTRIBUTES -> GOOD;
      case SmartCodes.SET_AUTOSAVE ->
          count == AUTOSAVE_OFF || count == AUTOSAVE_ON ? GOOD : AtaServer.ABORTED;
      case SmartCodes.ENABLE, SmartCodes.DISABLE -> {
        disk.health.smartEnabled = subcommand == SmartCodes.ENABLE;
        if (!disk.health.smartEnabled) {
          disk.health.selfTests().abort();
        }
        yield GOOD;
      }
      default -> AtaServer.ABORTED;
    };
  }

  private Pending<AtaResult> test(int routine) {
    SelfTests tests = disk.health.selfTests();
    return switch (routine) {
      // Every attribute is kept up to date, so there is nothing to collect.
      case SmartCodes.COLLECT_DATA, SmartCodes.ABORT_TEST -> {
        tests.abort();
        yield disk.done(GOOD);
      }
      case SmartCodes.SHORT_TEST, SmartCodes.EXTENDED_TEST ->
          disk.onceSpinning(
              command,
              promise -> {
                tests.start(routine, passed -> {});
                disk.end(promise, GOOD);
              });
      case SmartCodes.CAPTIVE | SmartCodes.SHORT_TEST,
          SmartCodes.CAPTIVE | SmartCodes.EXTENDED_TEST ->
          disk.onceSpinning(
              command,
              promise ->
                  tests.start(
                      routine,
                      passed ->
                          disk.end(
                              promise,
                              passed ? GOOD : AtaServer.ABORTED.withLba(SmartCodes.FAILING))));
      default -> disk.done(AtaServer.ABORTED);
    };
  }

  private SmartData data() {
    return new SmartData(disk.health, disk.spindle);
  }
}
