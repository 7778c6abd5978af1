package org.sassim.testkit.conformance;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.sassim.domain.Domain;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;

/** The host under test with SATA disks. */
final class AtaBench extends HostBench<SataDisk> {
  private static final int REGISTER_HOST_TO_DEVICE = 0x27;
  private static final int CONTROL = 15;
  private static final int SRST = 0x04;

  /** READ and WRITE: SECTORS, DMA, their EXT forms, and FPDMA QUEUED. */
  private static final ImmutableSet<Integer> TRANSFERS =
      ImmutableSet.of(0x20, 0x24, 0x25, 0x30, 0x34, 0x35, 0x60, 0x61, 0xC8, 0xCA);

  /** Stands before the disk's device server. */
  private static final class Script {
    final Deque<Held> next = new ArrayDeque<>();
    final List<Held> held = new ArrayList<>();
    int aborts;

    AtaDeviceServer before(Scheduler disk, AtaDeviceServer server) {
      return new AtaDeviceServer() {
        @Override
        public Pending<AtaResult> execute(AtaCommand command) {
          if (next.isEmpty() || !TRANSFERS.contains(command.code())) {
            return server.execute(command);
          }
          Promise<Boolean> released = disk.promise(() -> "the release of " + command);
          held.add(next.element());
          next.remove().arrive(() -> released.succeed(true));
          return released.pending().then(now -> server.execute(command));
        }

        @Override
        public void abortAll() {
          aborts++;
          held.forEach(Held::abort);
          server.abortAll();
        }
      };
    }
  }

  private final Script script;

  private AtaBench(
      Domain domain,
      Consumer<InitiatorOptions> firmware,
      Cabling cabling,
      Consumer<SataDiskOptions> kind,
      Script script) {
    super(
        domain,
        firmware,
        domain.addSataDisk(
            "disk",
            kind.andThen(
                options ->
                    options.deviceServer(
                        (disk, server) -> script.before(disk.scheduler(), server)))),
        domain.addSataDisk("neighbour"),
        cabling);
    this.script = script;
  }

  static BiFunction<Domain, ProtocolChecker, AtaBench> of(
      Consumer<InitiatorOptions> firmware, Cabling cabling, Consumer<SataDiskOptions> kind) {
    return (domain, checker) -> {
      AtaBench bench = new AtaBench(domain, firmware, cabling, kind, new Script());
      bench.getReady();
      bench.script.aborts = 0;
      return bench;
    };
  }

  /** Expects that the disk has met no command out of turn, which stops its queue, and no reset. */
  void expectNoAbort() {
    check(
        script.aborts == 0,
        "the disk to abort nothing, but its queue was stopped or reset "
            + script.aborts
            + " times");
  }

  @Override
  Held holdNext() {
    Held held = new Held(this);
    script.next.add(held);
    return held;
  }

  @Override
  boolean isReset(WireFrame frame) {
    return frame.kind() == WireFrame.Kind.FIS
        && frame.byteAt(0) == REGISTER_HOST_TO_DEVICE
        && (frame.byteAt(CONTROL) & SRST) != 0;
  }
}
