package org.sassim.domain.sata;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import java.util.Map;
import java.util.function.Function;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;

/** READ LOG EXT and SMART READ LOG. Each has logs of its own, and every log has one page. */
final class AtaLogs {
  private static final int DIRECTORY = 0x00;
  private static final int DIRECTORY_VERSION = 1;
  private static final int PHY_EVENTS = 0x11;

  /** The bit of FEATURES with which the reading of log 11h clears its counters. */
  private static final int CLEAR_COUNTERS = 0x01;

  private static final ImmutableMap<Integer, Function<DriveHealth, byte[]>> SMART =
      ImmutableMap.of(
          0x01, health -> health.errors().summaryPage(),
          0x06, health -> health.selfTests().page());
  private static final ImmutableMap<Integer, Function<DriveHealth, byte[]>> GENERAL =
      ImmutableMap.of(
          0x03,
          health -> health.errors().extendedPage(),
          0x07,
          health -> health.selfTests().extendedPage(),
          PHY_EVENTS,
          health -> health.phyEvents.page());

  private AtaLogs() {}

  /** The transport layer keeps the NCQ error log, so here it is only listed. */
  static AtaResult readGeneral(AtaCommand command, DriveHealth health, boolean hasNcq) {
    // The page number lies above the log's address in LBA, so only page 0 matches.
    AtaResult result = read(GENERAL, command.lba(), command.count(), health);
    if (result.isGood() && command.lba() == DIRECTORY && hasNcq) {
      IdentifyWords.setNumber(result.data(), AtaCodes.NCQ_ERROR_LOG, 1, 1);
    } else if (result.isGood()
        && command.lba() == PHY_EVENTS
        && (command.features() & CLEAR_COUNTERS) != 0) {
      health.phyEvents.clear();
    }
    return result;
  }

  static AtaResult readSmart(AtaCommand command, DriveHealth health) {
    return read(SMART, command.lba() & 0xFF, command.count() & 0xFF, health);
  }

  private static AtaResult read(
      Map<Integer, Function<DriveHealth, byte[]>> logs,
      long address,
      int pages,
      DriveHealth health) {
    if (pages == 1 && address == DIRECTORY) {
      byte[] directory = new byte[IdentifyWords.BYTES];
      IdentifyWords.setNumber(directory, DIRECTORY, 1, DIRECTORY_VERSION);
      logs.keySet().forEach(log -> IdentifyWords.setNumber(directory, log, 1, 1));
      return AtaResult.good().withData(directory);
    }
    Function<DriveHealth, byte[]> log = logs.get(Ints.saturatedCast(address));
    return pages == 1 && log != null
        ? AtaResult.good().withData(log.apply(health))
        : AtaServer.ABORTED;
  }
}
