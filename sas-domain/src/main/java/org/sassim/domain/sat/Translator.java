package org.sassim.domain.sat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.disk.BlockCdb;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/**
 * The SCSI logical unit that one SATA disk appears as. Before its first command, and whenever the
 * disk may have changed, it reads the IDENTIFY DEVICE data and spins the disk up if that says so.
 */
public final class Translator {
  private static final int TEST_UNIT_READY = 0x00;
  private static final int REQUEST_SENSE = 0x03;
  private static final int READ_6 = 0x08;
  private static final int WRITE_6 = 0x0A;
  private static final int INQUIRY = 0x12;
  private static final int START_STOP_UNIT = 0x1B;
  private static final int READ_CAPACITY_10 = 0x25;
  private static final int READ_10 = 0x28;
  private static final int WRITE_10 = 0x2A;
  private static final int SYNCHRONIZE_CACHE_10 = 0x35;
  private static final int READ_16 = 0x88;
  private static final int WRITE_16 = 0x8A;
  private static final int SYNCHRONIZE_CACHE_16 = 0x91;
  private static final int READ_CAPACITY_16 = 0x9E;
  private static final int REPORT_LUNS = 0xA0;

  private static final int LONGEST_CDB = 16;
  private static final Layout START_STOP = new Layout("START STOP UNIT", 6);
  private static final Field POWER_CONDITION = START_STOP.bits("POWER CONDITION", 4, 7, 4);
  private static final Flag START = START_STOP.bit("START", 4, 0);

  private final Scheduler scheduler;
  private final AtaDisk slot;
  private final Deque<Exchange> waiting = new ArrayDeque<>(2);
  private @Nullable IdentifyData identity;
  private boolean inDoubt = true;
  private long identifiedAt;
  private boolean learning;

  /** Whether another disk has taken the place of the one that the application client knows. */
  private boolean swapped;

  public Translator(Scheduler scheduler, AtaDisk slot) {
    this.scheduler = scheduler;
    this.slot = slot;
  }

  public Pending<ScsiResult> submit(ScsiRequest request) {
    Promise<ScsiResult> result = scheduler.promise(() -> request + " to " + slot.address());
    waiting.add(new Exchange(request, slot.mark(), result));
    proceed();
    return result.pending();
  }

  void doubtIdentity() {
    inDoubt = true;
  }

  private void proceed() {
    if (learning || waiting.isEmpty()) {
      return;
    }
    if (inDoubt || slot.mayHaveChangedSince(identifiedAt)) {
      learning = true;
      identify(/* mayReset= */ true, /* maySpinUp= */ true);
      return;
    }
    // The sender of every command that waits still counts on the former disk.
    boolean reportSwap = swapped;
    while (!waiting.isEmpty()) {
      Exchange next = waiting.remove();
      int code = Byte.toUnsignedInt(next.request().cdb()[0]);
      Optional<Failure> replaced = slot.replacementSince(next.mark());
      if (replaced.isPresent()) {
        next.fail(replaced.get());
      } else if (reportSwap && code != INQUIRY && code != REPORT_LUNS && code != REQUEST_SENSE) {
        swapped = false;
        next.refuse(
            Sense.of(
                SenseKey.UNIT_ATTENTION,
                AdditionalSense.POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED));
      } else {
        translate(code, next, requireNonNull(identity));
      }
    }
  }

  /** A disk that still holds the commands of another host refuses, until it is reset. */
  private void identify(boolean mayReset, boolean maySpinUp) {
    inDoubt = false;
    slot.ata(AtaCommand.identifyDevice())
        .onFailure(cause -> failWaiting(cause.failure()))
        .onSuccess(
            result -> {
              slot.identified(result);
              Optional<IdentifyData> data = IdentifyData.in(result);
              if (maySpinUp && data.filter(IdentifyData::needsSpinUp).isPresent()) {
                spinUp(() -> identify(mayReset, false));
              } else if (data.filter(Translator::isUsable).isPresent()) {
                identified(data.get());
              } else if (mayReset) {
                slot.softReset()
                    .onSuccess(signature -> identify(false, maySpinUp))
                    .onFailure(cause -> failWaiting(cause.failure()));
              } else {
                failWaiting(
                    Failure.of(
                        Failure.Kind.REFUSED, "IDENTIFY DEVICE gave no usable data: " + result));
              }
            });
  }

  private static boolean isUsable(IdentifyData data) {
    return data.isIntact() && data.blocks() > 0 && data.blockSize() > 0;
  }

  private void identified(IdentifyData data) {
    swapped |=
        identity != null
            && !(identity.serialNumber().equals(data.serialNumber())
                && identity.blocks() == data.blocks()
                && identity.blockSize() == data.blockSize());
    identity = data;
    identifiedAt = slot.mark();
    learning = false;
    proceed();
  }

  /** A disk in standby may give no more of its IDENTIFY DEVICE data than the word that says so. */
  private void spinUp(Runnable then) {
    slot.ata(AtaCommand.setFeatures(AtaCodes.SPIN_UP))
        .onFailure(cause -> staysInStandby(cause.failure()))
        .onSuccess(
            result -> {
              if (result.isGood()) {
                then.run();
              } else {
                staysInStandby(Failure.of(Failure.Kind.REFUSED, result.toString()));
              }
            });
  }

  private void staysInStandby(Failure failure) {
    failWaiting(failure.withReason("the disk is in standby, and did not spin up: " + failure));
  }

  private void failWaiting(Failure failure) {
    learning = false;
    inDoubt = true;
    List<Exchange> failed = ImmutableList.copyOf(waiting);
    waiting.clear();
    failed.forEach(exchange -> exchange.fail(failure));
  }

  private void translate(int code, Exchange exchange, IdentifyData disk) {
    byte[] cdb = Arrays.copyOf(exchange.request().cdb(), LONGEST_CDB);
    if (!exchange.request().lun().equals(Lun.ZERO) && code != INQUIRY && code != REPORT_LUNS) {
      exchange.refuse(Senses.illegalRequest(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
      return;
    }
    Transfers transfers = new Transfers(exchange, cdb, disk, this);
    switch (code) {
      case READ_6 -> transfers.read(BlockCdb.SIZE_6);
      case READ_10 -> transfers.read(BlockCdb.SIZE_10);
      case READ_16 -> transfers.read(BlockCdb.SIZE_16);
      case WRITE_6 -> transfers.write(BlockCdb.SIZE_6);
      case WRITE_10 -> transfers.write(BlockCdb.SIZE_10);
      case WRITE_16 -> transfers.write(BlockCdb.SIZE_16);
      case INQUIRY -> SatInquiry.answer(exchange, cdb, disk, slot.address());
      case READ_CAPACITY_10 -> Reports.capacity10(exchange, disk);
      case READ_CAPACITY_16 -> Reports.capacity16(exchange, cdb, disk);
      case REPORT_LUNS -> Reports.luns(exchange, cdb);
      case REQUEST_SENSE -> Reports.sense(exchange, cdb);
      case TEST_UNIT_READY -> withoutData(exchange, AtaCommand.checkPowerMode());
      case SYNCHRONIZE_CACHE_10, SYNCHRONIZE_CACHE_16 ->
          withoutData(exchange, AtaCommand.flushCache());
      case START_STOP_UNIT -> startOrStop(exchange, cdb);
      case AtaPassThrough.SIZE_12, AtaPassThrough.SIZE_16 ->
          new AtaPassThrough(exchange, cdb, this).start(disk.blockSize());
      default ->
          exchange.refuse(Senses.illegalRequest(AdditionalSense.INVALID_COMMAND_OPERATION_CODE));
    }
  }

  private void startOrStop(Exchange exchange, byte[] cdb) {
    if (POWER_CONDITION.get(cdb) != 0) {
      exchange.refuse(Senses.inCdb(POWER_CONDITION));
    } else {
      withoutData(
          exchange, START.get(cdb) ? AtaCommand.idleImmediate() : AtaCommand.standbyImmediate());
    }
  }

  private void withoutData(Exchange exchange, AtaCommand command) {
    issue(
        exchange,
        command,
        result -> {
          if (result.isGood()) {
            exchange.succeed();
          } else {
            exchange.refuse(Exchange.senseOf(result));
          }
        });
  }

  /** Sends an ATA command. If it gets no result, the exchange fails. */
  void issue(Exchange exchange, AtaCommand command, Consumer<AtaResult> onResult) {
    slot.ata(exchange.timed(command))
        .onSuccess(onResult)
        .onFailure(
            cause -> {
              inDoubt |= cause.kind() != Failure.Kind.ABORTED;
              exchange.fail(cause.failure());
            });
  }

  void softReset(Exchange exchange, Consumer<AtaResult> onSignature) {
    slot.softReset().onSuccess(onSignature).onFailure(cause -> exchange.fail(cause.failure()));
  }
}
