package org.sassim.transport.ssp.initiator;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransportLayer;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.ssp.FrameText;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.ResponseUnit;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.SspPeer;
import org.sassim.transport.ssp.SspPeers;

/**
 * ST_IFR, the initiator frame router (9.2.6.2.2): an SSP initiator port as its application client
 * sees it. It has one state. No request calls back before it returns.
 */
public final class StIfr implements TransportLayer {
  private static final int UNIT = SspHeader.LENGTH;

  private final Site site;
  private final PortLayer port;

  private final SspPeers<StIts> peers;
  private Consumer<SasAddress> onStrayFrame = target -> {};

  private StIfr(Site site, PortLayer port) {
    this.site = site;
    this.port = port;

    this.peers = new SspPeers<>(site, port.sasAddress());
  }

  /** Makes the port an SSP initiator port. */
  public static StIfr attach(Site site, PortLayer port) {
    StIfr router = new StIfr(site, port);
    port.attach(Protocol.SSP, Role.INITIATOR, router);
    return router;
  }

  /**
   * Names who hears of a frame whose tag is not in use, by which a target shows that it is there.
   */
  public void onStrayFrame(Consumer<SasAddress> listener) {
    onStrayFrame = listener;
  }

  /** Send SCSI Command (10.2.1.2). Without a TLR CONTROL of its own, the field is 00b. */
  @CanIgnoreReturnValue
  public SspSubmission<ScsiResult> sendScsiCommand(Route route, int tag, ScsiRequest command) {
    return submit(route, tag, command, (server, request) -> server.sendCommand(command, request));
  }

  /** Send Task Management Request (10.2.1.12). */
  @CanIgnoreReturnValue
  public SspSubmission<TaskResponse> sendTaskManagementRequest(Route route, TaskRequest task) {
    return submit(
        route, task.tag(), task.function(), (server, request) -> server.sendTask(task, request));
  }

  /** Fails every request, as a loss of power does. */
  public void failAll(Failure failure) {
    peers.servers(address -> true).forEach(server -> server.fail(failure));
  }

  @Override
  public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
    SspPeer<StIts> peer = peers.get(source);
    FrameType type = peers.admit(peer, frame, length, balanced);
    if (type == null) {
      return;
    }
    StIts server = peer.find(SspHeader.TAG.get(frame));
    int size = SspHeader.informationUnitLength(frame, length);
    if (type == FrameType.COMMAND || type == FrameType.TASK) {
      peers.discard("only targets take its type");
    } else if (server == null) {
      peers.discard("its tag is not in use");
      onStrayFrame.accept(source);
    } else if (type == FrameType.DATA) {
      server.dataInArrived(frame, size);
    } else if (type == FrameType.XFER_RDY) {
      server.xferRdyArrived(frame, size);
    } else {
      responseReceived(server, frame, size);
    }
  }

  @Override
  public void hardResetReceived(Predicate<SasAddress> isBehindPort) {
    peers.servers(isBehindPort).forEach(StIts::hardReset);
  }

  private <T> SspSubmission<T> submit(
      Route route, int tag, Object what, BiConsumer<StIts, SspRequest<T>> start) {
    SspPeer<StIts> peer = peers.get(route.destination());
    checkArgument(
        peer.find(tag) == null, "%s already uses tag %s with %s", site, tag, peer.address());
    SspRequest<T> request =
        new SspRequest<>(
            site,
            what,
            route,
            client -> {
              StIts server = new StIts(site, port, peer, route, tag);
              peer.add(server);
              start.accept(server, client);
              return server;
            });
    if (TracedCommand.isWanted(site)) {
      TracedCommand.Nexus nexus =
          new TracedCommand.Nexus("SSP", port.sasAddress().toLong(), peer.address().toLong(), tag);
      if (what instanceof ScsiRequest command) {
        request.traceStart(
            Opcode.nameOf(Cdb.OPERATION_CODE.get(command.cdb())), FrameText.of(command), nexus);
      } else {
        request.traceStart(what.toString(), what.toString(), nexus);
      }
    }
    request.send();
    return request;
  }

  private void responseReceived(StIts server, byte[] frame, int size) {
    int present =
        size < ResponseUnit.LAYOUT.length()
            ? ResponseUnit.NO_DATA
            : ResponseUnit.DATAPRES.get(frame, UNIT);
    if (present > ResponseUnit.SENSE_DATA) {
      peers.discard("its DATAPRES field is reserved");
    } else if (!ResponseUnit.isWellFormed(frame, size)) {
      server.fail(DeliveryResults.MALFORMED_RESPONSE);
    } else if (present == ResponseUnit.RESPONSE_DATA) {
      responseDataReceived(server, frame);
    } else {
      statusReceived(server, frame, ResponseUnit.senseIn(frame, size));
    }
  }

  private static void statusReceived(StIts server, byte[] frame, Sense sense) {
    Optional<ScsiStatus> status = ScsiStatus.ofCode(ResponseUnit.STATUS.get(frame, UNIT));
    if (status.isPresent()) {
      server.statusArrived(status.get(), ResponseUnit.STATUS_QUALIFIER.get(frame, UNIT), sense);
    } else {
      server.fail(DeliveryResults.MALFORMED_RESPONSE);
    }
  }

  private static void responseDataReceived(StIts server, byte[] frame) {
    Optional<ResponseCode> code = ResponseCode.ofCode(ResponseUnit.RESPONSE_CODE.get(frame, UNIT));
    if (code.isPresent()) {
      server.responseCodeArrived(code.get(), ResponseUnit.ADDITIONAL_INFORMATION.get(frame, UNIT));
    } else {
      server.fail(DeliveryResults.MALFORMED_RESPONSE);
    }
  }
}
