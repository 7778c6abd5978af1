package org.sassim.testkit.check;

import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** Judges the command queuing of a SATA host or device, whose rules are those of SATA (9.3.3). */
interface AtaMonitor {
  // Types of FIS.
  int REGISTER_HOST_TO_DEVICE = 0x27;
  int REGISTER_DEVICE_TO_HOST = 0x34;
  int DMA_SETUP = 0x41;
  int DATA = 0x46;
  int SET_DEVICE_BITS = 0xA1;

  /** This end sent a valid FIS. */
  void transmitted(Ledger ledger, WireEvent event, WireFrame fis);

  /** The other end answered that FIS with SATA_R_OK, so it will not be sent again. */
  void delivered(WireFrame fis);

  /** A whole FIS came, which may be damaged. */
  void received(WireFrame fis);

  /** This end answered that FIS with SATA_R_OK, so it knows what the FIS says. */
  default void taken(WireFrame fis) {}

  /** A host has reason to think that its commands have ended, or that the device is another. */
  default void forget() {}

  /** The COMMAND field, or -1 if the FIS carries no command. */
  static int command(WireFrame fis) {
    return is(fis, REGISTER_HOST_TO_DEVICE, 20) && (fis.byteAt(1) & 0x80) != 0 ? fis.byteAt(2) : -1;
  }

  /** READ FPDMA QUEUED or WRITE FPDMA QUEUED. */
  static boolean isQueued(int command) {
    return command == 0x60 || command == 0x61;
  }

  static int tag(WireFrame queuedCommand) {
    return queuedCommand.byteAt(12) >> 3;
  }

  /** READ LOG EXT or READ LOG DMA EXT for log 10h. */
  static boolean readsErrorLog(WireFrame fis) {
    return (command(fis) == 0x2F || command(fis) == 0x47) && fis.byteAt(4) == 0x10;
  }

  /** The SActive field of a Set Device Bits FIS. */
  static int completedTags(WireFrame deviceBits) {
    return Integer.reverseBytes((int) Frames.number(deviceBits, 4, Integer.BYTES));
  }

  static boolean is(WireFrame fis, int type, int leastBytes) {
    return Frames.size(fis) >= leastBytes && fis.byteAt(0) == type;
  }
}
