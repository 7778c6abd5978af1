package org.sassim.domain.driver.block;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.driver.ssp.SspDriver;
import org.sassim.phy.model.Failure;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.ReadCapacity;
import org.sassim.transport.scsi.server.Senses;

/** The reads and writes on one path, which wait for the disk's geometry and for room. */
final class BlockQueue {
  private static final ScsiRequest READ_CAPACITY_16 = shortestReadCapacity16();

  private final BlockDriver.Disks disks;
  private final BlockDriver.Path path;
  private final int depth;
  private final Deque<BlockOperation> waiting = new ArrayDeque<>();
  private @Nullable ReadCapacityData geometry;
  private boolean learning;
  private int outstanding;

  BlockQueue(BlockDriver.Disks disks, BlockDriver.Path path, int depth) {
    this.path = path;
    this.depth = depth;
    this.disks = disks;
  }

  void add(BlockOperation operation) {
    waiting.add(operation);
    dispatch();
  }

  /** The commands that wait, and those that have been sent. */
  int length() {
    return waiting.size() + outstanding;
  }

  private void dispatch() {
    while (!waiting.isEmpty() && !learning && outstanding < depth) {
      if (geometry == null) {
        learn(ScsiRequest.readCapacity10());
      } else {
        transfer(waiting.remove(), geometry);
      }
    }
  }

  /** It asks for no more than the driver reads, so that a device need not send more. */
  private static ScsiRequest shortestReadCapacity16() {
    int bytes = ReadCapacity.LONG.blockSize().end();
    byte[] cdb = Opcode.READ_CAPACITY_16.newCdb();
    ReadCapacity.ALLOCATION.set(cdb, bytes);
    return ScsiRequest.of(cdb).withDataIn(bytes);
  }

  private void learn(ScsiRequest readCapacity) {
    learning = true;
    send(
        waiting.element(),
        readCapacity,
        data -> {
          learning = false;
          geometry = ReadCapacityData.of(data);
          if (geometry.needsLongForm()) {
            geometry = null;
            learn(READ_CAPACITY_16);
          }
        },
        (failure, result) -> {
          learning = false;
          failWaiting(failure, result);
        });
  }

  private void transfer(BlockOperation operation, ReadCapacityData known) {
    operation
        .request(known)
        .ifPresent(
            request ->
                send(
                    operation,
                    request,
                    operation::succeed,
                    (failure, result) -> transferFailed(operation, failure, result)));
  }

  private void transferFailed(
      BlockOperation operation, Failure failure, Optional<ScsiResult> result) {
    operation.attemptFailed(failure, result);
    if (SspDriver.isUnreachable(failure) || failure.isFinal()) {
      // Those behind it would only find out the same, one timeout after the other.
      failWaiting(failure, result);
    }
  }

  private void failWaiting(Failure failure, Optional<ScsiResult> result) {
    List<BlockOperation> failed = ImmutableList.copyOf(waiting);
    waiting.clear();
    failed.forEach(operation -> operation.attemptFailed(failure, result));
  }

  private void send(
      BlockOperation operation,
      ScsiRequest request,
      Consumer<byte[]> onData,
      BiConsumer<Failure, Optional<ScsiResult>> onFailure) {
    outstanding++;
    operation
        .onBehalf(() -> disks.scsi(path.target(), request.withLun(path.lun())))
        .onSuccess(
            result -> {
              outstanding--;
              judge(request, result)
                  .ifPresentOrElse(
                      failure -> onFailure.accept(failure, Optional.of(result)),
                      () -> onData.accept(result.data()));
              dispatch();
            })
        .onFailure(
            cause -> {
              outstanding--;
              onFailure.accept(cause.failure(), Optional.empty());
              dispatch();
            });
  }

  /** What is wrong with a result, if anything. */
  private Optional<Failure> judge(ScsiRequest request, ScsiResult result) {
    Sense sense = result.sense();
    boolean recovered =
        result.status() == ScsiStatus.CHECK_CONDITION && sense.key() == SenseKey.RECOVERED_ERROR;
    if (result.isGood() || recovered) {
      int moved = result.data().length + result.bytesWritten();
      int wanted = request.dataInLength() + request.dataOut().limit();
      if (moved == wanted) {
        return Optional.empty();
      }
      geometry = null;
      return Optional.of(
          Failure.of(
              Failure.Kind.BAD_RESPONSE,
              result.status() + " after only " + moved + " of " + wanted + " bytes"));
    }
    String reason = result.status() + (sense.isEmpty() ? "" : ", " + sense);
    if (sense.is(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE) && geometry != null) {
      reason += "; the last block is " + (geometry.blocks() - 1);
    }
    if (Senses.tellsOfReset(sense) || sense.is(AdditionalSense.CAPACITY_DATA_HAS_CHANGED)) {
      geometry = null;
    }
    return Optional.of(Failure.of(Failure.Kind.REFUSED, reason));
  }
}
