package org.sassim.domain.sat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.stream.LongStream;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.layout.SmartCodes;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Diagnostics;

/** SEND DIAGNOSTIC, as a SMART self-test (SAT-2). There are no diagnostic pages. */
record SatSelfTest(Translation command) {
  /** ATA DEVICE FEATURE NOT ENABLED. */
  private static final int NOT_ENABLED = 0x670B;

  private static final ImmutableMap<Integer, Integer> ROUTINES =
      ImmutableMap.of(
          Diagnostics.BACKGROUND_SHORT, SmartCodes.SHORT_TEST,
          Diagnostics.BACKGROUND_EXTENDED, SmartCodes.EXTENDED_TEST,
          Diagnostics.ABORT_BACKGROUND, SmartCodes.ABORT_TEST,
          Diagnostics.FOREGROUND_SHORT, SmartCodes.CAPTIVE | SmartCodes.SHORT_TEST,
          Diagnostics.FOREGROUND_EXTENDED, SmartCodes.CAPTIVE | SmartCodes.EXTENDED_TEST);

  static void execute(Translation command) {
    byte[] cdb = command.cdb();
    int code = Diagnostics.SELF_TEST_CODE.get(cdb);
    boolean byDefault = Diagnostics.SELF_TEST.get(cdb);
    if (Diagnostics.LIST_LENGTH.get(cdb) != 0) {
      command.refuse(Diagnostics.LIST_LENGTH);
    } else if (code != 0 && (byDefault || !ROUTINES.containsKey(code))) {
      command.refuse(Diagnostics.SELF_TEST_CODE);
    } else if (code == 0 && !byDefault) {
      command.exchange().succeed();
    } else {
      command.withPresentSettings(disk -> new SatSelfTest(command).start(code, disk));
    }
  }

  private void start(int code, IdentifyData disk) {
    boolean hasTests = (disk.word(IdentifyWords.SUPPORTED + 2) & IdentifyWords.SELF_TEST) != 0;
    if (hasTests && (disk.word(IdentifyWords.ENABLED) & IdentifyWords.SMART) != 0) {
      int routine = requireNonNull(ROUTINES.get(code == 0 ? Diagnostics.FOREGROUND_SHORT : code));
      test(
          List.of(
              AtaCommand.of(AtaCodes.SMART)
                  .withFeatures(SmartCodes.EXECUTE)
                  .withLba(SmartCodes.KEY | routine)));
    } else if (code == 0) {
      AtaCommand verify = AtaCommand.of(AtaCodes.READ_VERIFY_SECTORS_EXT).withCount(1);
      test(
          LongStream.of(0, disk.blocks() / 2, disk.blocks() - 1)
              .mapToObj(verify::withLba)
              .toList());
    } else if (hasTests) {
      command.exchange().refuse(Sense.of(SenseKey.ABORTED_COMMAND, NOT_ENABLED));
    } else {
      command.refuse(Diagnostics.SELF_TEST_CODE);
    }
  }

  private void test(List<AtaCommand> steps) {
    Exchange exchange = command.exchange();
    if (steps.isEmpty()) {
      exchange.succeed();
      return;
    }
    command
        .translator()
        .issue(
            exchange,
            steps.get(0),
            result -> {
              if (result.isGood()) {
                test(steps.subList(1, steps.size()));
              } else {
                exchange.refuse(
                    Sense.of(
                        SenseKey.HARDWARE_ERROR, AdditionalSense.LOGICAL_UNIT_FAILED_SELF_TEST));
              }
            });
  }
}
