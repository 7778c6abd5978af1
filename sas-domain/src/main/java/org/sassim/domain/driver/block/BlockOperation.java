package org.sassim.domain.driver.block;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.driver.ssp.SspDriver;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** One read or write, through all of its attempts. */
final class BlockOperation {
  private final BlockDriver driver;
  private final List<SasAddress> ports;
  private final Lun lun;
  private final long address;
  private final int blocksToRead;
  private final byte @Nullable [] dataToWrite;
  private final Consumer<byte[]> onSuccess;
  private final Promise<?> promise;
  private final Duration startedAt;
  private final long mark;
  private final List<FailedAttempt> attempts = new ArrayList<>(0);
  private BlockDriver.@Nullable Path path;

  BlockOperation(
      BlockDriver driver,
      List<SasAddress> ports,
      Lun lun,
      long address,
      int blocksToRead,
      byte @Nullable [] dataToWrite,
      Consumer<byte[]> onSuccess,
      Promise<?> promise) {
    this.driver = driver;
    this.ports = ports;
    this.lun = lun;
    this.address = address;
    this.blocksToRead = blocksToRead;
    this.dataToWrite = dataToWrite;
    this.onSuccess = onSuccess;
    this.promise = promise;
    this.startedAt = driver.scheduler.now();
    this.mark = driver.disks.mark();
  }

  void start() {
    driver.afterOverhead(this::enqueue);
  }

  /** The path is chosen at each attempt, so that another can take over. */
  private void enqueue() {
    path = driver.choosePath(ports, lun, path);
    driver.queueOf(path).add(this);
  }

  /** The command for such a disk. If there can be none, the operation fails. */
  Optional<ScsiRequest> request(ReadCapacityData geometry) {
    Optional<Failure> obstacle =
        driver.disks.replacementSince(mark, requireNonNull(path)).or(() -> misfit(geometry));
    if (obstacle.isPresent()) {
      promise.fail(obstacle.get());
      return Optional.empty();
    }
    return Optional.of(
        dataToWrite == null
            ? ScsiRequest.read(address, blocksToRead, geometry.blockSize())
            : ScsiRequest.write(address, dataToWrite, geometry.blockSize()));
  }

  <R> R onBehalf(Supplier<R> work) {
    return promise.onBehalf(work);
  }

  void succeed(byte[] data) {
    onSuccess.accept(data);
  }

  void attemptFailed(Failure failure, Optional<ScsiResult> result) {
    // A mere doubt can wait for the next attempt, if there is one.
    Optional<Failure> replaced =
        driver
            .disks
            .replacementSince(mark, requireNonNull(path))
            .filter(obstacle -> obstacle.kind() == Failure.Kind.REPLACED);
    if (replaced.isPresent()
        || failure.kind() == Failure.Kind.MAYBE_REPLACED
        || failure.kind() == Failure.Kind.POWER_LOST) {
      promise.fail(replaced.orElse(failure));
      return;
    }
    attempts.add(
        new Attempt(
            failure.kind() == Failure.Kind.REFUSED && result.isPresent()
                ? FailedAttempt.Cause.STATUS
                : causeOf(failure),
            result,
            failure.reason(),
            driver.scheduler.now().minus(startedAt),
            !driver.choosePath(ports, lun, path).equals(path)));
    String which = attempts.size() > 1 ? " (at attempt " + attempts.size() + ")" : "";
    driver
        .scheduler
        .completed(List.copyOf(attempts))
        .map(driver.recovery::retryDelay)
        .onSuccess(
            delay ->
                delay.ifPresentOrElse(
                    time -> driver.scheduler.delay(time).onSuccess(unused -> enqueue()),
                    () -> promise.fail(failure.withReason(failure.reason() + which))));
  }

  static FailedAttempt.Cause causeOf(Failure failure) {
    if (SspDriver.isUnreachable(failure)) {
      return FailedAttempt.Cause.UNREACHABLE;
    }
    if (failure.isFinal()) {
      return FailedAttempt.Cause.GIVEN_UP;
    }
    return switch (failure.kind()) {
      case TIMED_OUT -> FailedAttempt.Cause.TIMEOUT;
      case ABORTED, OVERLAPPED_TAG, REPLACED -> FailedAttempt.Cause.ABORTED;
      default -> FailedAttempt.Cause.DELIVERY_FAILED;
    };
  }

  private Optional<Failure> misfit(ReadCapacityData geometry) {
    long blockSize = geometry.blockSize();
    long bytes = dataToWrite == null ? blocksToRead * blockSize : dataToWrite.length;
    if (blockSize == 0) {
      return Optional.of(
          Failure.of(Failure.Kind.BAD_RESPONSE, "READ CAPACITY reported blocks of no bytes"));
    }
    if (bytes > ScsiRequest.MAX_DATA_LENGTH) {
      return refusal(
          "that is %s bytes, and one command moves at most %s MiB; %s fewer blocks at a time"
              .formatted(
                  bytes,
                  ScsiRequest.MAX_DATA_LENGTH >> 20,
                  dataToWrite == null ? "read" : "write"));
    }
    return bytes % blockSize == 0
        ? Optional.empty()
        : refusal(
            "the data must be whole blocks of %s bytes, but is %s bytes long"
                .formatted(blockSize, bytes));
  }

  private static Optional<Failure> refusal(String reason) {
    return Optional.of(Failure.of(Failure.Kind.OTHER, reason));
  }

  private record Attempt(
      Cause cause,
      Optional<ScsiResult> result,
      String reason,
      Duration elapsed,
      boolean pathChanged)
      implements FailedAttempt {}
}
