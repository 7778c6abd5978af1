package org.sassim.planted;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Backoff;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * A host driver on the bare adapter. This class is its block layer, with retries and multipath. Of
 * the built-in driver it keeps only the translation of raw SCSI commands for SATA disks.
 */
final class Driver extends HostDriver {
  private static final int RETRIES = 8;
  private static final int RETRIES_AFTER_TIMEOUT = 2;
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final HostAdapter adapter;
  private final Scheduler scheduler;
  private final Bugs bugs;
  private final DomainScan scan;
  private final Map<SasAddress, SspQueue> sspQueues = new TreeMap<>();
  private final Map<SasAddress, AtaQueue> ataQueues = new TreeMap<>();
  private final Map<List<Object>, Integer> blockSizes = new HashMap<>();

  Driver(HostAdapter adapter, HostDriver builtIn, Bugs bugs) {
    super(builtIn);
    this.adapter = adapter;
    this.scheduler = adapter.scheduler();
    this.bugs = bugs;
    this.scan = new DomainScan(adapter, bugs, slot -> ataQueue(slot).linkWasReset());
  }

  @Override
  public void start() {
    scheduler.start("discovery", scan::run);
  }

  @Override
  public void phyChanged(int phy) {
    scan.ownPhyChanged(phy);
    ataQueues.values().forEach(AtaQueue::domainChanged);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    if (type == BroadcastType.CHANGE) {
      scan.request();
      ataQueues.values().forEach(AtaQueue::domainChanged);
    }
  }

  @Override
  public void rediscover() {
    scan.startAfresh();
  }

  @Override
  public Topology topology() {
    return scan.topology();
  }

  @Override
  public Route routeTo(SasAddress target) {
    return scan.routeTo(target);
  }

  @Override
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
    return scan.isSata(target) ? super.scsi(target, request) : sspQueue(target).submit(request);
  }

  @Override
  public Pending<TaskResponse> manage(SasAddress target, TaskFunction function, Lun lun, int tag) {
    return scheduler.compute("task", () -> sspQueue(target).manage(function, lun, tag));
  }

  @Override
  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    return ataQueue(target).submit(ataQueue(target).claim(), disk -> command);
  }

  @Override
  public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long block, int blocks) {
    return transfer(
        ports,
        lun,
        size -> ScsiRequest.read(block, blocks, size),
        disk ->
            disk.queueDepth() > 0
                ? AtaCommand.readFpdmaQueued(block, blocks)
                : AtaCommand.readDmaExt(block, blocks));
  }

  @Override
  public Pending<Void> write(List<SasAddress> ports, Lun lun, long block, byte[] data) {
    return transfer(
            ports,
            lun,
            size -> ScsiRequest.write(block, data, size),
            disk ->
                disk.queueDepth() > 0
                    ? AtaCommand.writeFpdmaQueued(block, data)
                    : AtaCommand.writeDmaExt(block, data))
        .map(nothing -> null);
  }

  private Pending<byte[]> transfer(
      List<SasAddress> ports,
      Lun lun,
      IntFunction<ScsiRequest> scsi,
      Function<IdentifyData, AtaCommand> ata) {
    AtaQueue.Claim claim = ataQueue(ports.get(0)).claim();
    return scheduler.compute(
        "transfer",
        () ->
            withRetries(
                ports,
                port ->
                    scan.isSata(port)
                        ? dataOf(ataQueue(port).submit(claim, ata).await())
                        : execute(port, scsi.apply(blockSize(port, lun)).withLun(lun))));
  }

  private byte[] withRetries(List<SasAddress> ports, Function<SasAddress, byte[]> attempt) {
    List<SasAddress> paths = new ArrayList<>(ports);
    int retries = 0;
    int timeouts = 0;
    while (true) {
      Optional<SasAddress> present = paths.stream().filter(topology()::contains).findFirst();
      if (bugs.has(Bug.DISK_DROPPED_DURING_RESET) && present.isEmpty()) {
        throw failure(Failure.Kind.NO_LINK, "the disk is gone");
      }
      SasAddress port = present.orElse(paths.get(0));
      if (bugs.has(Bug.RETRY_ON_DEAD_PATH)) {
        paths.retainAll(List.of(port));
      }
      try {
        return attempt.apply(port);
      } catch (OperationFailedException failed) {
        boolean again =
            switch (failed.kind()) {
              case REFUSED, REPLACED, MAYBE_REPLACED, POWER_LOST -> false;
              case TIMED_OUT ->
                  bugs.has(Bug.DEAD_DISK_RETRIED_FOR_EVER) || timeouts++ < RETRIES_AFTER_TIMEOUT;
              default -> retries++ < RETRIES;
            };
        paths.remove(port);
        if (failed.kind() != Failure.Kind.REJECTED) { // That one is for good (7.2.6.10).
          paths.add(port);
        }
        if (!again || paths.isEmpty()) {
          throw failed;
        }
        scheduler.sleep(Duration.ofMillis(retries));
      }
    }
  }

  private int blockSize(SasAddress port, Lun lun) {
    List<Object> unit = List.of(port, lun);
    if (!blockSizes.containsKey(unit)) {
      byte[] capacity = execute(port, ScsiRequest.readCapacity10().withLun(lun));
      blockSizes.put(unit, ReadCapacityData.of(capacity).blockSize());
    }
    return blockSizes.get(unit);
  }

  /** Waits for a disk that is busy or not ready. A failure other than REFUSED is worth a retry. */
  private byte[] execute(SasAddress port, ScsiRequest request) {
    Duration deadline = scheduler.now().plus(PATIENCE);
    Backoff pauses = new Backoff(Duration.ofMillis(1), Duration.ofSeconds(1));
    while (true) {
      ScsiResult result = sspQueue(port).submit(request).await();
      ScsiStatus status = result.status();
      if (bugs.has(Bug.ONLY_CHECK_CONDITION_FAILS) && status != ScsiStatus.CHECK_CONDITION) {
        return Arrays.copyOf(result.data(), request.dataInLength());
      }
      if (result.isGood() || result.sense().key() == SenseKey.RECOVERED_ERROR) {
        if (bugs.has(Bug.UNDERRUN_IGNORED)) {
          return Arrays.copyOf(result.data(), request.dataInLength());
        }
        if (result.data().length < request.dataInLength()
            || result.bytesWritten() < request.dataOut().remaining()) {
          throw failure(Failure.Kind.BAD_RESPONSE, "GOOD status came with too little data");
        }
        return result.data();
      }
      SenseKey key = result.sense().key();
      if (key == SenseKey.ABORTED_COMMAND || status == ScsiStatus.TASK_ABORTED) {
        throw failure(Failure.Kind.ABORTED, result.toString());
      }
      boolean passing =
          key == SenseKey.UNIT_ATTENTION
              || key == SenseKey.NOT_READY
              || status == ScsiStatus.BUSY
              || status == ScsiStatus.TASK_SET_FULL;
      if (!passing || scheduler.now().compareTo(deadline) > 0) {
        throw failure(Failure.Kind.REFUSED, result.toString());
      }
      scheduler.sleep(pauses.next());
    }
  }

  private static byte[] dataOf(AtaResult result) {
    if (result.isGood()) {
      return result.data();
    }
    boolean lasting =
        result.hasError(AtaResult.UNCORRECTABLE) || result.hasError(AtaResult.ID_NOT_FOUND);
    throw failure(lasting ? Failure.Kind.REFUSED : Failure.Kind.ABORTED, result.toString());
  }

  private SspQueue sspQueue(SasAddress port) {
    return sspQueues.computeIfAbsent(port, key -> new SspQueue(adapter, scan, port, bugs));
  }

  private AtaQueue ataQueue(SasAddress slot) {
    return ataQueues.computeIfAbsent(slot, key -> new AtaQueue(adapter, scan, slot, bugs));
  }

  static OperationFailedException failure(Failure.Kind kind, String reason) {
    return new OperationFailedException("command", Failure.of(kind, reason));
  }

  /** Whether no connection could be had, so that no reset would get through either. */
  static boolean isUnreachable(OperationFailedException failed) {
    return switch (failed.kind()) {
      case REJECTED, NEXUS_LOSS, NO_LINK -> true;
      default -> false;
    };
  }
}
