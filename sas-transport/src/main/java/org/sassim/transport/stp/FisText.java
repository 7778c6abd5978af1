package org.sassim.transport.stp;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.layout.AtaCodes;

/** How a FIS reads in a trace. It comes without its CRC, and may hold any bytes or none. */
public final class FisText {
  /** One field of a FIS. */
  public record Value(String name, String text, long value, int firstByte, int length) {}

  private final byte[] fis;
  private final List<Value> values = new ArrayList<>();

  private FisText(byte[] fis) {
    this.fis = fis;
  }

  public static String name(byte[] fis) {
    return switch (Fis.TYPE.getOrZero(fis)) {
      case Fis.REGISTER_HOST_TO_DEVICE -> "Register - Host to Device FIS";
      case Fis.REGISTER_DEVICE_TO_HOST -> "Register - Device to Host FIS";
      case Fis.DMA_ACTIVATE -> "DMA Activate FIS";
      case Fis.DMA_SETUP -> "DMA Setup FIS";
      case Fis.DATA -> "Data FIS";
      case Fis.PIO_SETUP -> "PIO Setup FIS";
      case Fis.SET_DEVICE_BITS -> "Set Device Bits FIS";
      default -> "FIS";
    };
  }

  /** One line for the first {@code length} bytes. */
  public static String summary(byte[] fis, int length) {
    if (length == 0 || !Fis.isWellFormed(fis, length)) {
      return name(fis) + " of " + length + " bytes";
    }
    String direction = Fis.TO_HOST.get(fis) ? " bytes to the host" : " bytes to the device";
    return name(fis)
        + switch (Fis.TYPE.get(fis)) {
          case Fis.REGISTER_HOST_TO_DEVICE -> ": " + describeRequest(fis);
          case Fis.REGISTER_DEVICE_TO_HOST -> ": " + Fis.registers(fis);
          case Fis.DMA_SETUP ->
              ": tag "
                  + Fis.DMA_BUFFER_IDENTIFIER.get(fis)
                  + ", "
                  + Fis.DMA_TRANSFER_COUNT.get(fis)
                  + direction;
          case Fis.PIO_SETUP -> ": " + Fis.PIO_TRANSFER_COUNT.get(fis) + direction;
          case Fis.SET_DEVICE_BITS ->
              String.format(
                  Locale.ROOT,
                  ": SActive %08Xh, STATUS %02Xh",
                  Fis.S_ACTIVE.get(fis),
                  Fis.COMMAND_OR_STATUS.get(fis));
          case Fis.DATA -> ": " + (length - Fis.HEADER_BYTES) + " bytes";
          default -> "";
        };
  }

  /** The fields of a FIS. Of one that has the wrong length, only its type is read. */
  public static List<Value> fields(byte[] fis) {
    FisText text = new FisText(fis);
    if (fis.length > 0) {
      text.addHex("FIS TYPE", Fis.TYPE);
      if (Fis.isWellFormed(fis, fis.length)) {
        text.addContent();
      }
    }
    return text.values;
  }

  private static String describeRequest(byte[] fis) {
    if (!Fis.IS_COMMAND.get(fis)) {
      boolean set = (Fis.CONTROL_OR_ENDING_STATUS.get(fis) & Fis.SOFT_RESET) != 0;
      return set ? "SRST set" : "SRST cleared";
    }
    AtaCommand command = Fis.command(fis);
    return command + (command.isQueued() ? ", tag " + Fis.tagOf(command) : "");
  }

  private void addContent() {
    switch (Fis.TYPE.get(fis)) {
      case Fis.REGISTER_HOST_TO_DEVICE -> {
        add(Fis.IS_COMMAND);
        add(
            "COMMAND",
            new Fis.Quantity(Fis.COMMAND_OR_STATUS.firstByte(), 1),
            code -> AtaCodes.nameOf((int) code));
        addHex("FEATURES (7:0)", Fis.FEATURES_OR_ERROR);
        addAddressAndCount();
        addHex("FEATURES (15:8)", Fis.HIGH_FEATURES);
        addHex("CONTROL", Fis.CONTROL_OR_ENDING_STATUS);
      }
      case Fis.REGISTER_DEVICE_TO_HOST -> {
        addStatus();
        addAddressAndCount();
      }
      case Fis.PIO_SETUP -> {
        add(Fis.TO_HOST);
        addStatus();
        addAddressAndCount();
        addHex("E_STATUS", Fis.CONTROL_OR_ENDING_STATUS);
        add("TRANSFER COUNT", Fis.PIO_TRANSFER_COUNT);
      }
      case Fis.DMA_SETUP -> {
        add(Fis.TO_HOST);
        add("DMA BUFFER IDENTIFIER", Fis.DMA_BUFFER_IDENTIFIER);
        add("DMA TRANSFER COUNT", Fis.DMA_TRANSFER_COUNT);
      }
      case Fis.SET_DEVICE_BITS -> {
        addStatus();
        add("SACTIVE", Fis.S_ACTIVE, Formats.hex(8));
      }
      case Fis.DATA -> {
        int bytes = fis.length - Fis.HEADER_BYTES;
        values.add(new Value("DATA", bytes + " bytes", bytes, Fis.HEADER_BYTES, bytes));
      }
      default -> {}
    }
  }

  private void addStatus() {
    add(Fis.INTERRUPT);
    addHex("STATUS", Fis.COMMAND_OR_STATUS);
    addHex("ERROR", Fis.FEATURES_OR_ERROR);
  }

  private void addAddressAndCount() {
    add("LBA (23:0)", Fis.LOW_LBA);
    addHex("DEVICE", Fis.DEVICE);
    add("LBA (47:24)", Fis.HIGH_LBA);
    add("COUNT", Fis.COUNT);
  }

  private void add(Flag flag) {
    values.add(
        new Value(flag.name(), flag.format(fis, 0), flag.get(fis) ? 1 : 0, flag.firstByte(), 1));
  }

  private void addHex(String name, Field field) {
    add(name, new Fis.Quantity(field.firstByte(), 1), Formats.hex(2));
  }

  private void add(String name, Fis.Quantity field) {
    add(name, field, Formats.decimal());
  }

  private void add(String name, Fis.Quantity field, LongFunction<String> format) {
    long value = field.get(fis);
    values.add(new Value(name, format.apply(value), value, field.first(), field.length()));
  }
}
