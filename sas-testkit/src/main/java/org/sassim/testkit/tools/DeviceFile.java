package org.sassim.testkit.tools;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Target;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.server.Senses;

/** What one file stands for: the way from an initiator to a logical unit or an SMP target. */
final class DeviceFile {
  private final Initiator initiator;

  /** The one address of the initiator that may be used, if it is not left to the driver. */
  private final Optional<SasAddress> port;

  private final Target target;
  private final int lun;
  private boolean used;

  DeviceFile(Initiator initiator, Optional<SasAddress> port, Target target, int lun) {
    this.initiator = initiator;
    this.port = port;
    this.target = target;
    this.lun = lun;
  }

  /** Sends a request over the simulated wire, and waits until the domain has settled. */
  ByteBuffer perform(ToolRequest request, boolean reportsHostStatus) {
    Runnable release;
    try {
      release = port.map(own -> DomainAccess.get().confine(initiator, own)).orElse(() -> {});
    } catch (IllegalStateException refused) {
      return ToolReply.error(String.valueOf(refused.getMessage()));
    }
    try {
      ByteBuffer reply =
          request.kind == ToolRequest.Kind.RESET
              ? reset(request)
              : send(request, reportsHostStatus);
      initiator.domain().settle();
      return reply;
    } finally {
      release.run();
    }
  }

  private ByteBuffer reset(ToolRequest request) {
    if (!initiator.isPowered()) {
      return ToolReply.error(initiator + " has no power");
    }
    try {
      Optional<String> failure =
          new Resets(initiator, scsiTarget(), Lun.of(lun)).perform(request.reset);
      // The tool caused the unit attention that follows, so it is not cleared for the tool.
      used |= failure.isEmpty() && Resets.resetsSomething(request.reset);
      return failure.map(ToolReply::error).orElseGet(ToolReply::done);
    } catch (OperationFailedException failure) {
      return ToolReply.error(String.valueOf(failure.getMessage()));
    }
  }

  private ByteBuffer send(ToolRequest request, boolean reportsHostStatus) {
    Domain domain = initiator.domain();
    Duration start = domain.now();
    boolean isSmp = request.kind == ToolRequest.Kind.SMP;
    Pending<Function<Duration, ByteBuffer>> pending;
    try {
      pending =
          isSmp
              ? initiator
                  .smp(target, request.dataOut)
                  .map(response -> took -> ToolReply.smp(request, response, took))
              : scsi(request).map(result -> took -> ToolReply.scsi(request, result, took));
    } catch (IllegalArgumentException | IllegalStateException refused) {
      return ToolReply.error(String.valueOf(refused.getMessage()));
    }
    try {
      return pending.await().apply(domain.now().minus(start));
    } catch (OperationFailedException failure) {
      return reportsHostStatus && !isSmp
          ? ToolReply.hostStatus(failure, domain.now().minus(start))
          : ToolReply.error(String.valueOf(failure.getMessage()));
    }
  }

  private Target scsiTarget() {
    return target instanceof Expander expander && expander.hasEnclosure()
        ? expander.enclosure()
        : target;
  }

  private Pending<ScsiResult> scsi(ToolRequest request) {
    ScsiRequest plain =
        ScsiRequest.of(request.cdb)
            .withLun(Lun.of(lun))
            .withDataIn(request.dataInLength)
            .withDataOut(request.dataOut);
    ScsiRequest command = request.timeout.isZero() ? plain : plain.withTimeout(request.timeout);
    Target server = scsiTarget();
    Pending<ScsiResult> first = initiator.scsi(server, command);
    int code = Cdb.OPERATION_CODE.get(request.cdb);
    if (used || Opcode.passesUnitAttention(code)) {
      return first;
    }
    // An operating system has met the unit attention of power on before it offers a file.
    return first.then(
        result -> {
          used = true;
          boolean senseIsData = code == Opcode.REQUEST_SENSE.code() && result.isGood();
          Sense sense = senseIsData ? Sense.of(result.data()) : result.sense();
          return reportsReset(sense) ? initiator.scsi(server, command) : first;
        });
  }

  private static boolean reportsReset(Sense sense) {
    return sense.key() == SenseKey.UNIT_ATTENTION && Senses.tellsOfReset(sense);
  }
}
