package org.sassim.domain.driver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** One read or write, through all of its attempts. */
final class BlockOperation {

  private final BlockDriver driver;
  private final Supplier<BlockDriver.Path> paths;
  private final long address;
  private final int blocksToRead;

  /** For a write, its data in a request whose CDB is yet to be made. */
  private final @Nullable ScsiRequest write;

  private final Consumer<byte[]> onSuccess;
  private final Consumer<String> onFailure;
  private final long startedAt;
  private final List<FailedAttempt> attempts = new ArrayList<>();
  private BlockDriver.@Nullable Path path;

  BlockOperation(
      BlockDriver driver,
      Supplier<BlockDriver.Path> paths,
      long address,
      int blocksToRead,
      @Nullable ScsiRequest write,
      Consumer<byte[]> onSuccess,
      Consumer<String> onFailure) {
    this.driver = driver;
    this.paths = paths;
    this.address = address;
    this.blocksToRead = blocksToRead;
    this.write = write;
    this.onSuccess = onSuccess;
    this.onFailure = onFailure;
    this.startedAt = driver.site.now();
  }

  void enqueue() {
    if (driver.isUnderWay(this)) {
      path = paths.get();
      driver.queueOf(path).add(this);
    }
  }

  /** The command for such a disk. If there can be none, the operation fails. */
  Optional<ScsiRequest> request(BlockCommands.Geometry geometry) {
    long blockSize = geometry.blockSize();
    int bytesToWrite = write == null ? 0 : write.dataOut().limit();
    if (blockSize == 0) {
      fail("READ CAPACITY reported blocks of no bytes");
    } else if (bytesToWrite % blockSize != 0) {
      fail(
          "the data must be whole blocks of "
              + blockSize
              + " bytes, but is "
              + bytesToWrite
              + " bytes long");
    } else if (write != null) {
      byte[] cdb = BlockCommands.transfer(true, address, (int) (bytesToWrite / blockSize));
      return Optional.of(write.withCdb(cdb));
    } else if (blocksToRead * blockSize > ScsiRequest.MAX_DATA_LENGTH) {
      fail(tooLong("read", blocksToRead * blockSize));
    } else {
      byte[] cdb = BlockCommands.transfer(false, address, blocksToRead);
      return Optional.of(ScsiRequest.of(cdb).withDataIn((int) (blocksToRead * blockSize)));
    }
    return Optional.empty();
  }

  static String tooLong(String verb, long bytes) {
    return "that is "
        + bytes
        + " bytes, and one command moves at most "
        + (ScsiRequest.MAX_DATA_LENGTH >> 20)
        + " MiB; "
        + verb
        + " fewer blocks at a time";
  }

  void attemptFailed(Failure failure, Optional<ScsiResult> result) {
    if (!driver.isUnderWay(this)) {
      return;
    }
    Duration elapsed = Ticks.toDuration(driver.site.now() - startedAt);
    attempts.add(
        new Attempt(failure.cause(), result, failure.reason(), elapsed, !paths.get().equals(path)));
    driver
        .site
        .callModel(
            () ->
                driver
                    .recovery
                    .retryDelay(Collections.unmodifiableList(attempts))
                    .map(driver.site.scheduler()::delay))
        .ifPresentOrElse(
            delay -> delay.onSuccess(unused -> enqueue()),
            () ->
                fail(
                    failure.reason()
                        + (attempts.size() > 1 ? " (at attempt " + attempts.size() + ")" : "")));
  }

  void succeed(byte[] data) {
    if (driver.end(this)) {
      onSuccess.accept(data);
    }
  }

  void fail(String reason) {
    if (driver.end(this)) {
      onFailure.accept(reason);
    }
  }

  private record Attempt(
      Cause cause,
      Optional<ScsiResult> result,
      String reason,
      Duration elapsed,
      boolean pathChanged)
      implements FailedAttempt {}
}
