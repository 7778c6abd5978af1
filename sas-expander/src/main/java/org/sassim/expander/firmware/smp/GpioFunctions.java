package org.sassim.expander.firmware.smp;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.math.IntMath;
import com.google.common.primitives.Bytes;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.layout.Field;
import org.sassim.smp.GpioRegisterType;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;

/**
 * READ and WRITE GPIO REGISTER (SFF-8485), with a drive position for each physical phy. The
 * registers keep what is written, and GPIO_TX drives the indicators of the slots. Nothing drives
 * the inputs, so they read as zero.
 */
final class GpioFunctions {
  private static final int DRIVES_PER_REGISTER = 4;
  private static final int BITS_PER_DRIVE = 3;
  private static final int CONFIGURATION_REGISTERS = 2;

  /** The activity indicator follows activity; locate and error are off. */
  private static final byte DEFAULT_INDICATORS = (byte) 0xA0;

  /** Each code but zero lights an indicator, steadily or blinking. */
  private static final ImmutableMap<EnclosurePart.Output, Field> INDICATORS =
      ImmutableMap.of(
          EnclosurePart.Output.LOCATE, Gpio.LOCATE, EnclosurePart.Output.FAULT, Gpio.ERROR);

  /** The slots, by the place of their bytes in the transmit registers. */
  private final Map<Integer, EnclosurePart> slots = new TreeMap<>();

  private final int drives;
  private final int generalPurposeRegisters;
  private final Map<GpioRegisterType, byte[]> banks = new EnumMap<>(GpioRegisterType.class);

  GpioFunctions(ExpanderChip chip) {
    List<ChipPhy> physical = chip.phys().stream().filter(phy -> !phy.isVirtual()).toList();
    drives = physical.size();
    for (int drive = 0; drive < drives; drive++) {
      int phy = physical.get(drive).identifier();
      int place = drive ^ (DRIVES_PER_REGISTER - 1); // A register begins with its highest drive.
      chip.enclosure()
          .flatMap(enclosure -> enclosure.partAt(phy))
          .filter(part -> part.kind() == EnclosurePart.Kind.SLOT)
          .ifPresent(slot -> slots.put(place, slot));
    }
    generalPurposeRegisters =
        (int)
            Math.min(
                IntMath.divide(drives * BITS_PER_DRIVE, Integer.SIZE, RoundingMode.UP),
                Gpio.GP_REGISTER_COUNT.max());
    for (GpioRegisterType type : GpioRegisterType.values()) {
      banks.put(type, new byte[registers(type) * SmpFrame.DWORD]);
    }
    Arrays.fill(bank(GpioRegisterType.TRANSMIT), DEFAULT_INDICATORS);
    Gpio.GPIO_ENABLE.set(bank(GpioRegisterType.CONFIGURATION), !slots.isEmpty());
    restoreReadOnlyFields();
  }

  void serveOn(SmpServer server) {
    server.serve(
        Gpio.READ_FORMAT,
        SmpHandler.of(this::read).refusing(SmpResult.SMP_FUNCTION_FAILED, this::namesNoRegisters));
    server.serve(
        Gpio.WRITE_FORMAT,
        SmpHandler.of(this::write)
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call -> namesNoRegisters(call) || isInput(type(call))));
  }

  private int registers(GpioRegisterType type) {
    return switch (type) {
      case CONFIGURATION -> CONFIGURATION_REGISTERS;
      case RECEIVE, TRANSMIT -> IntMath.divide(drives, DRIVES_PER_REGISTER, RoundingMode.UP);
      // Index 0 configures the bank, and the data follows it.
      case GENERAL_PURPOSE_RECEIVE, GENERAL_PURPOSE_TRANSMIT -> 1 + generalPurposeRegisters;
    };
  }

  private boolean namesNoRegisters(SmpCall call) {
    return GpioRegisterType.ofCode(Gpio.REGISTER_TYPE.get(call.request()))
        .map(type -> offset(call) + length(call) > bank(type).length)
        .orElse(true);
  }

  private byte[] read(SmpCall call) {
    readIndicators();
    return Bytes.concat(
        call.accept(),
        Arrays.copyOfRange(bank(type(call)), offset(call), offset(call) + length(call)));
  }

  private byte[] write(SmpCall call) {
    readIndicators();
    boolean wasEnabled = isEnabled();
    System.arraycopy(
        call.request(),
        Gpio.WRITE_DATA.header().length(),
        bank(type(call)),
        offset(call),
        length(call));
    restoreReadOnlyFields();
    if (isEnabled() && (type(call) == GpioRegisterType.TRANSMIT || !wasEnabled)) {
      driveIndicators();
    }
    return call.accept();
  }

  private boolean isEnabled() {
    return Gpio.GPIO_ENABLE.get(bank(GpioRegisterType.CONFIGURATION));
  }

  /** Takes over what SES or another expander has switched, so that a write does not undo it. */
  private void readIndicators() {
    if (!isEnabled()) {
      return;
    }
    byte[] bank = bank(GpioRegisterType.TRANSMIT);
    slots.forEach(
        (place, slot) ->
            INDICATORS.forEach(
                (output, field) ->
                    field.set(
                        bank, place, slot.isOn(output) ? Math.max(1, field.get(bank, place)) : 0)));
  }

  private void driveIndicators() {
    byte[] bank = bank(GpioRegisterType.TRANSMIT);
    slots.forEach(
        (place, slot) ->
            INDICATORS.forEach((output, field) -> slot.set(output, field.get(bank, place) != 0)));
  }

  /** Of the first configuration register, only GPIO ENABLE can be written. */
  private void restoreReadOnlyFields() {
    byte[] bank = bank(GpioRegisterType.CONFIGURATION);
    boolean enabled = Gpio.GPIO_ENABLE.get(bank);
    Gpio.VALUE.set(bank, 0);
    Gpio.GPIO_ENABLE.set(bank, enabled);
    Gpio.CFG_REGISTER_COUNT.set(bank, CONFIGURATION_REGISTERS);
    Gpio.GP_REGISTER_COUNT.set(bank, generalPurposeRegisters);
    Gpio.SUPPORTED_DRIVE_COUNT.set(bank, drives);
  }

  private byte[] bank(GpioRegisterType type) {
    return requireNonNull(banks.get(type));
  }

  private static boolean isInput(GpioRegisterType type) {
    return type == GpioRegisterType.RECEIVE || type == GpioRegisterType.GENERAL_PURPOSE_RECEIVE;
  }

  private static GpioRegisterType type(SmpCall call) {
    return GpioRegisterType.ofCode(Gpio.REGISTER_TYPE.get(call.request())).orElseThrow();
  }

  private static int offset(SmpCall call) {
    return Gpio.REGISTER_INDEX.get(call.request()) * SmpFrame.DWORD;
  }

  private static int length(SmpCall call) {
    return Gpio.REGISTER_COUNT.get(call.request()) * SmpFrame.DWORD;
  }
}
