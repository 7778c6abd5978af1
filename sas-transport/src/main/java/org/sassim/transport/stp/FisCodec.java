package org.sassim.transport.stp;

import java.util.Arrays;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.layout.IdentifyWords;

/** Commands and results as FISes, and FISes as lines of a trace. */
public final class FisCodec {
  private FisCodec() {}

  /** One line for the first {@code length} bytes, which may hold anything. */
  public static String summary(byte[] fis, int length) {
    String name = Fis.layoutOf(Fis.TYPE.getOrZero(fis)).name();
    if (!Fis.isWellFormed(fis, length)) {
      return name + " of " + length + " bytes";
    }
    String direction = Fis.TO_HOST.get(fis) ? " bytes to the host" : " bytes to the device";
    return name
        + switch (Fis.TYPE.get(fis)) {
          case Fis.REGISTER_HOST_TO_DEVICE -> ": " + describeRequest(fis);
          case Fis.REGISTER_DEVICE_TO_HOST -> ": " + AtaResult.ofFis(fis);
          case Fis.DMA_SETUP ->
              ": tag "
                  + Fis.DMA_BUFFER_IDENTIFIER.get(fis)
                  + ", "
                  + Fis.DMA_TRANSFER_COUNT.get(fis)
                  + direction;
          case Fis.PIO_SETUP -> ": " + Fis.PIO_TRANSFER_COUNT.get(fis) + direction;
          case Fis.SET_DEVICE_BITS ->
              ": SActive " + Fis.S_ACTIVE.format(fis, 0) + ", STATUS " + Fis.STATUS.format(fis, 0);
          case Fis.DATA -> ": " + (length - Fis.HEADER_BYTES) + " bytes";
          default -> "";
        };
  }

  public static void writeCommand(byte[] fis, AtaCommand command) {
    Fis.begin(fis, Fis.REGISTER_HOST_TO_DEVICE);
    Fis.IS_COMMAND.set(fis, true);
    Fis.COMMAND.set(fis, command.code());
    Fis.LOW_FEATURES.set(fis, command.features() & 0xFF);
    Fis.HIGH_FEATURES.set(fis, command.features() >>> Byte.SIZE);
    Fis.setLba(fis, command.lba());
    Fis.DEVICE.set(fis, command.device());
    Fis.COUNT.set(fis, command.count());
  }

  public static AtaCommand command(byte[] fis) {
    return AtaCommand.of(Fis.COMMAND.get(fis))
        .withFeatures(Fis.HIGH_FEATURES.get(fis) << Byte.SIZE | Fis.LOW_FEATURES.get(fis))
        .withCount((int) Fis.COUNT.get(fis))
        .withLba(Fis.lba(fis))
        .withDevice(Fis.DEVICE.get(fis));
  }

  /** Sets what a Register - Device to Host FIS, a PIO Setup FIS and the NCQ error log share. */
  public static void setRegisters(byte[] fis, AtaResult result) {
    Fis.STATUS.set(fis, result.status());
    Fis.ERROR.set(fis, result.error());
    Fis.setLba(fis, result.lba());
    Fis.DEVICE.set(fis, result.device());
    Fis.COUNT.set(fis, result.count());
  }

  /** What the registers are once the data of a PIO Setup FIS has moved. */
  static AtaResult registersAfter(byte[] pioSetup) {
    byte[] after = Arrays.copyOf(pioSetup, Fis.REGISTER_BYTES);
    Fis.STATUS.set(after, Fis.ENDING_STATUS.get(pioSetup));
    return AtaResult.ofFis(after);
  }

  /** The NCQ error log for a command that failed. */
  static byte[] errorLog(AtaCommand command, AtaResult result) {
    byte[] page = Fis.NCQ_ERROR_LOG.allocate();
    Fis.NOT_QUEUED.set(page, !command.isQueued());
    Fis.FAILED_TAG.set(page, command.isQueued() ? command.tag() : 0);
    setRegisters(page, result);
    IdentifyWords.setChecksum(page);
    return page;
  }

  /** Reports a FIS to whoever watches. */
  static void trace(Site site, TraceEvent.Kind kind, byte[] fis, int length, long transmission) {
    if (site.isTracing(Layer.TRANSPORT, kind)) {
      site.trace(Layer.TRANSPORT, kind, new Detail.FisLine(summary(fis, length), transmission));
    }
  }

  private static String describeRequest(byte[] fis) {
    if (!Fis.IS_COMMAND.get(fis)) {
      return (Fis.CONTROL.get(fis) & Fis.SOFT_RESET) != 0 ? "SRST set" : "SRST cleared";
    }
    AtaCommand command = command(fis);
    return command + (command.isQueued() ? ", tag " + command.tag() : "");
  }
}
