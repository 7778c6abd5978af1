package org.sassim.testkit.check;

import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** The queued commands of a host for one SATA device, as far as the host must think them alive. */
final class AtaHostMonitor implements AtaMonitor {
  private static final int IDENTIFY_DEVICE = 0xEC;
  private static final int IDENTIFY_BYTES = 512;
  private static final int DATA_FIS_HEADER_BYTES = 4;
  private static final int MOST_TAGS = 32;
  private static final int ERR = 0x01;
  private static final int ERR_OR_DEVICE_FAULT = 0x21;
  private static final int SRST = 0x04;

  private final DeviceMonitor host;
  private long lastUpset;
  private int outstanding;
  private boolean awaitsLogRead;
  private boolean errorReported;
  private boolean awaitsIdentity;
  private int depth = MOST_TAGS;

  AtaHostMonitor(DeviceMonitor host) {
    this.host = host;
    this.lastUpset = host.upsetAt();
  }

  @Override
  public void forget() {
    outstanding = 0;
    awaitsLogRead = false;
    errorReported = false;
    depth = MOST_TAGS;
  }

  @Override
  public void transmitted(Ledger ledger, WireEvent event, WireFrame fis) {
    catchUp();
    int command = AtaMonitor.command(fis);
    awaitsIdentity = command == IDENTIFY_DEVICE;
    if (AtaMonitor.isQueued(command)) {
      checkQueued(ledger, event, AtaMonitor.tag(fis));
    } else if (command >= 0) {
      // Later versions of SATA queue 63h to 65h too.
      if (outstanding != 0 && (command < 0x63 || command > 0x65)) {
        ledger.report(
            Rule.NCQ_SEQUENCE,
            event,
            "with command %02Xh while its queued command with tag %s was outstanding"
                .formatted(command, Integer.numberOfTrailingZeros(outstanding)));
        outstanding = 0;
      }
      awaitsLogRead &= !AtaMonitor.readsErrorLog(fis);
    } else if (AtaMonitor.is(fis, REGISTER_HOST_TO_DEVICE, 20) && (fis.byteAt(15) & SRST) != 0) {
      outstanding = 0;
      awaitsLogRead = false;
    }
  }

  private void checkQueued(Ledger ledger, WireEvent event, int tag) {
    if (awaitsLogRead) {
      awaitsLogRead = false;
      ledger.report(
          Rule.NCQ_SEQUENCE,
          event,
          "with a queued command after an NCQ error, without a read of log 10h or a reset");
    } else if ((outstanding & 1 << tag) != 0) {
      ledger.report(
          Rule.NCQ_TAG,
          event,
          "with NCQ tag "
              + tag
              + ", whose last command was neither completed nor ended by a reset");
    } else if (tag >= depth) {
      ledger.report(
          Rule.NCQ_TAG,
          event,
          "with NCQ tag " + tag + " to a device whose queue depth is " + depth);
    }
  }

  @Override
  public void delivered(WireFrame fis) {
    if (AtaMonitor.isQueued(AtaMonitor.command(fis))) {
      outstanding |= 1 << AtaMonitor.tag(fis);
    }
  }

  @Override
  public void received(WireFrame fis) {
    catchUp();
    errorReported = false;
    if (AtaMonitor.is(fis, SET_DEVICE_BITS, 8) && fis.isIntact()) {
      outstanding &= ~AtaMonitor.completedTags(fis);
      errorReported = (fis.byteAt(2) & ERR) != 0 && outstanding != 0;
      outstanding = (fis.byteAt(2) & ERR_OR_DEVICE_FAULT) != 0 ? 0 : outstanding;
    } else if (AtaMonitor.is(fis, REGISTER_DEVICE_TO_HOST, 20) && fis.isIntact()) {
      // A refusal ends every queued command. An ERROR field without ERR is that of a signature.
      if ((fis.byteAt(2) & ERR_OR_DEVICE_FAULT) != 0) {
        outstanding = 0;
      } else if (fis.byteAt(3) != 0) {
        forget();
      }
    }
  }

  @Override
  public void taken(WireFrame fis) {
    awaitsLogRead |= errorReported;
    errorReported = false;
    if (awaitsIdentity && AtaMonitor.is(fis, DATA, DATA_FIS_HEADER_BYTES + IDENTIFY_BYTES)) {
      awaitsIdentity = false;
      depth = queueDepthIn(fis);
    }
  }

  /** Words 75 and 76 of IDENTIFY DEVICE data, if its checksum is right and it claims NCQ. */
  private static int queueDepthIn(WireFrame data) {
    int sum = 0;
    for (int index = 0; index < IDENTIFY_BYTES; index++) {
      sum += data.byteAt(DATA_FIS_HEADER_BYTES + index);
    }
    boolean queues = (data.byteAt(DATA_FIS_HEADER_BYTES + 2 * 76 + 1) & 1) != 0;
    return queues && (sum & 0xFF) == 0
        ? (data.byteAt(DATA_FIS_HEADER_BYTES + 2 * 75) & 0x1F) + 1
        : MOST_TAGS;
  }

  private void catchUp() {
    if (host.upsetAt() != lastUpset) {
      lastUpset = host.upsetAt();
      forget();
    }
  }
}
