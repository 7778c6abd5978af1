package org.sassim.testkit.generate;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Expander;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Wires;
import org.sassim.phy.Primitive;
import org.sassim.testkit.fault.DiskSwap;
import org.sassim.testkit.fault.Effect;
import org.sassim.testkit.fault.ForeignAffiliation;
import org.sassim.testkit.fault.ForeignReset;
import org.sassim.testkit.fault.Jam;
import org.sassim.testkit.fault.MicrocodeUpdate;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.fault.ZoningChange;
import org.sassim.testkit.wire.JamTrigger;
import org.sassim.testkit.wire.Jammer;

/** The effect of each kind of fault. */
final class Effects {
  private static final double BIT_ERROR_RATE = 1e-5;

  private Effects() {}

  /**
   * It is made as the fault strikes or prepares, and so may note the state that it will restore.
   */
  static Effect of(Stage stage, FaultSpec fault, Phy place) {
    Device device = place.device();
    return switch (fault.kind) {
      case UNPLUG ->
          Effect.of(
              () -> stage.cableOf(place).ifPresent(Cable::unplug),
              () -> stage.cableOf(place).ifPresent(Cable::plug));
      case CUT -> onWires(stage, place, Wires::cut, Wires::heal);
      case BIT_ERRORS ->
          onWires(
              stage,
              place,
              wires -> wires.setBitErrorRate(BIT_ERROR_RATE),
              wires -> wires.setBitErrorRate(0));
      case BURST ->
          onWires(stage, place, wires -> wires.burst(requireNonNull(fault.length)), wires -> {});
      case LINK_RESET -> ifPowered(device, place::linkReset);
      case HARD_RESET -> ifPowered(device, place::hardReset);
      case POWER_OFF -> Effect.of(device::powerOff, device::powerOn);
      case EXPANDER_REBOOT -> ifPowered(device, () -> powerCycle(device));
      case HANG ->
          Effect.of(
              () -> ((Disk) device).stopAnswering(fault.cure), ((Disk) device)::resumeAnswering);
      case SLOW_COMMANDS -> switched(((Disk) device)::setExtraLatency, fault.delay, Duration.ZERO);
      case TASK_SET_FULL -> switched(((SasDisk) device)::setTaskSetLimit, 1, Integer.MAX_VALUE);
      case NCQ_ERROR -> switched(((SataDisk) device)::failQueuedCommands, 1, 0);
      case MEDIUM_ERROR -> mediumError((Disk) device, fault.block);
      case LOST -> new Jam(stage, place, jammer -> triggerOf(fault.victim, jammer).drop());
      case DAMAGED -> new Jam(stage, place, jammer -> triggerOf(fault.victim, jammer).corrupt());
      case DISK_REPLACED -> DiskSwap.replacement(stage, place, fault.delay);
      case DISK_MOVED -> DiskSwap.move(stage, place, fault.destination);
      case SLOW_SMP ->
          switched(
              ((Expander) device)::setSmpResponseTime,
              fault.delay,
              ((Expander) device).smpResponseTime());
      case REDUCED_FUNCTIONALITY ->
          new MicrocodeUpdate((Expander) device, requireNonNull(fault.length));
      case FOREIGN_RESET -> new ForeignReset(stage, place);
      case FOREIGN_AFFILIATION -> new ForeignAffiliation(stage, place);
      case ZONING_CHANGE -> new ZoningChange(stage, place);
      case OWN -> stage.effectOf(new Stage.OwnKind(fault.name, fault.device));
    };
  }

  private static void powerCycle(Device device) {
    device.powerOff();
    device.powerOn();
  }

  private static Effect onWires(
      Stage stage, Phy place, Consumer<Wires> harm, Consumer<Wires> mend) {
    Supplier<Optional<Wires>> out = () -> stage.cableOf(place).map(cable -> cable.from(place));
    return Effect.of(() -> out.get().ifPresent(harm), () -> out.get().ifPresent(mend));
  }

  private static Effect ifPowered(Device device, Runnable action) {
    return Effect.of(
        () -> {
          if (device.isPowered()) {
            action.run();
          }
        },
        () -> {});
  }

  private static <T> Effect switched(Consumer<T> setting, T faulty, T sound) {
    return Effect.of(() -> setting.accept(faulty), () -> setting.accept(sound));
  }

  /** A block that the scenario has damaged itself stays so. */
  private static Effect mediumError(Disk disk, long block) {
    return disk.medium().firstBadBlock(block, 1).isPresent()
        ? Effect.of(() -> {}, () -> {})
        : Effect.of(() -> disk.damageBlock(block), () -> disk.medium().repair(block));
  }

  /** The numbers are FRAME TYPEs (9.2.1, 9.4.1) and FIS types. */
  private static JamTrigger triggerOf(Fault.Victim victim, Jammer on) {
    return switch (victim) {
      case OPEN -> on.onOpen();
      case IDENTIFY -> on.onIdentify();
      case COMMAND -> on.onFrame(0x06);
      case XFER_RDY -> on.onFrame(0x05);
      case DATA -> on.onFrame(0x01);
      case RESPONSE -> on.onFrame(0x07);
      case TASK -> on.onFrame(0x16);
      case SMP_REQUEST -> on.onFrame(0x40);
      case SMP_RESPONSE -> on.onFrame(0x41);
      case REGISTER_FIS_TO_DEVICE -> on.onFrame(0x27);
      case REGISTER_FIS_TO_HOST -> on.onFrame(0x34);
      case SET_DEVICE_BITS_FIS -> on.onFrame(0xA1);
      case DATA_FIS -> on.onFrame(0x46);
      case OPEN_ACCEPT -> on.onPrimitive(Primitive.Family.OPEN_ACCEPT);
      case RRDY -> on.onPrimitive(Primitive.Family.RRDY);
      case ACK -> on.onPrimitive(Primitive.Family.ACK);
      case DONE -> on.onPrimitive(Primitive.Family.DONE);
      case CLOSE -> on.onPrimitive(Primitive.Family.CLOSE);
      case BROADCAST -> on.onPrimitive(Primitive.Family.BROADCAST);
    };
  }
}
