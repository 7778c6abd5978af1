package org.sassim.domain.sat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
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
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.Reply;

/**
 * The SCSI logical unit that one SATA disk appears as. Before its first command, and whenever the
 * disk may have changed, it reads the IDENTIFY DEVICE data and spins the disk up if that says so.
 */
public final class Translator {
  final SatTasks tasks;

  private final Scheduler scheduler;
  private final AtaDisk slot;
  private final Deque<Exchange> waiting = new ArrayDeque<>(2);
  private @Nullable IdentifyData identity;
  private boolean inDoubt = true;
  private long identifiedAt;
  private boolean learning;

  public Translator(Scheduler scheduler, AtaDisk slot) {
    this.scheduler = scheduler;
    this.slot = slot;
    this.tasks = new SatTasks(scheduler, slot);
  }

  public Pending<ScsiResult> submit(ScsiRequest request, long mark) {
    Promise<ScsiResult> result = scheduler.promise(() -> request + " to " + slot.address());
    waiting.add(tasks.add(request, mark, result));
    proceed();
    return result.pending();
  }

  public Pending<TaskResponse> manage(TaskFunction function, Lun lun, int tag) {
    return tasks.manage(function, lun, tag);
  }

  SasAddress address() {
    return slot.address();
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
    AdditionalSense attention = tasks.attention;
    while (!waiting.isEmpty()) {
      Exchange next = waiting.remove();
      int code = Cdb.OPERATION_CODE.get(next.request().cdb());
      Optional<Failure> replaced = slot.replacementSince(next.mark());
      if (next.hasEnded()) {
        continue;
      }
      if (replaced.isPresent()) {
        next.fail(replaced.get());
      } else if (attention != null
          && next.request().lun().equals(Lun.ZERO)
          && !Opcode.passesUnitAttention(code)) {
        tasks.attention = null;
        Sense sense = Sense.of(SenseKey.UNIT_ATTENTION, attention);
        if (code == Opcode.REQUEST_SENSE.code()) {
          next.answer(Reply.toRequestSense(Cdb.padded(next.request().cdb()), sense));
        } else {
          next.refuse(sense);
        }
      } else {
        SatCommands.execute(
            new Translation(
                next, Cdb.padded(next.request().cdb()), requireNonNull(identity), this));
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
    if (identity != null
        && !(identity.serialNumber().equals(data.serialNumber())
            && identity.blocks() == data.blocks()
            && identity.blockSize() == data.blockSize())) {
      tasks.reset(AdditionalSense.POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED);
    }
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

  /** Sends an ATA command. If it gets no result, the exchange fails. */
  void issue(Exchange exchange, AtaCommand command, Consumer<AtaResult> onResult) {
    long sentAt = slot.mark();
    exchange.isBystander = false;
    exchange.issued = exchange.onBehalf(() -> slot.ata(exchange.timed(command)));
    exchange
        .issued
        .onSuccess(
            result -> {
              if (!exchange.hasEnded()) {
                onResult.accept(result);
              }
            })
        .onFailure(
            cause -> {
              boolean aborted = cause.kind() == Failure.Kind.ABORTED;
              inDoubt |= !aborted;
              if (aborted
                  && exchange.isBystander
                  && !exchange.hasEnded()
                  && !slot.mayHaveChangedSince(sentAt)) {
                issue(exchange, command, onResult);
              } else {
                exchange.fail(cause.failure());
              }
            });
  }

  void softReset(Exchange exchange, Consumer<AtaResult> onSignature) {
    exchange
        .onBehalf(slot::softReset)
        .onSuccess(onSignature)
        .onFailure(cause -> exchange.fail(cause.failure()));
  }
}
