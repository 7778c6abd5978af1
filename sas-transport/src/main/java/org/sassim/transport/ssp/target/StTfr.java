package org.sassim.transport.ssp.target;

import java.util.Optional;
import java.util.function.Predicate;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransportLayer;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.ssp.CommandUnit;
import org.sassim.transport.ssp.FrameType;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.SspPeer;
import org.sassim.transport.ssp.SspPeers;
import org.sassim.transport.ssp.TaskUnit;

/**
 * ST_TFR, the target frame router (9.2.6.3.2): an SSP target port as its SCSI application layer
 * sees it. It has one state. It also checks tags for the task router (10.2.3, 10.2.4).
 */
public final class StTfr implements TransportLayer {
  private static final int UNIT = SspHeader.LENGTH;

  private final Site site;
  private final SasPorts port;
  private final TargetApplication application;
  private final SspPeers<StTts> peers;
  private TargetSettings settings = TargetSettings.DEFAULT;
  private int lastTransferTag;

  private StTfr(Site site, SasPorts port, TargetApplication application) {
    this.site = site;
    this.port = port;
    this.application = application;
    this.peers = new SspPeers<>(site, port.sasAddress());
  }

  /** Makes the port an SSP target port, with the default settings. */
  public static StTfr attach(Site site, SasPorts port, TargetApplication application) {
    StTfr router = new StTfr(site, port, application);
    port.attach(Protocol.SSP, Role.TARGET, router);
    router.configure(TargetSettings.DEFAULT);
    return router;
  }

  /** Applies the mode pages, to this layer and to the port layer. */
  public void configure(TargetSettings settings) {
    this.settings = settings;
    port.setNexusLossTime(Protocol.SSP, settings.nexusLossTicks());
    port.setContinueAwt(settings.continueAwt());
    port.setBusInactivityTimeLimit(settings.busInactivityTimeLimit() * 100L * Ticks.MICROSECOND);
    port.setMaximumConnectTimeLimit(settings.maximumConnectTimeLimit() * 100L * Ticks.MICROSECOND);
    port.setRejectToOpenLimit(settings.rejectToOpenLimit() * 10L * Ticks.MICROSECOND);
  }

  /** Forgets every command and function, silently. */
  public void powerOff() {
    peers.servers().forEach(StTts::cancel);
  }

  @Override
  public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
    SspPeer<StTts> peer = peers.get(source);
    FrameType type = peers.admit(peer, frame, length, balanced);
    if (type == null) {
      return;
    }
    int size = SspHeader.informationUnitLength(frame, length);
    switch (type) {
      case DATA -> dataReceived(peer, frame, size);
      case COMMAND, TASK -> requestReceived(peer, frame, size, type == FrameType.TASK);
      case XFER_RDY, RESPONSE -> peers.discard("only initiators take its type");
    }
  }

  @Override
  public void hardResetReceived(Predicate<SasAddress> isBehindPort) {
    peers.servers(isBehindPort).forEach(StTts::hardReset);
    application.transportReset();
  }

  @Override
  public void powerLossExpected() {
    peers.servers().forEach(StTts::cancel);
    application.powerLossExpected();
  }

  TargetSettings settings() {
    return settings;
  }

  /** A target port transfer tag that none of the last 65,534 XFER_RDY frames had. */
  int nextTransferTag() {
    lastTransferTag = (lastTransferTag + 1) % SspHeader.NO_TRANSFER_TAG;
    return lastTransferTag;
  }

  /** Transmission Complete (I_T Nexus Loss), which ends everything of that nexus. */
  void nexusLost(SspPeer<StTts> peer) {
    peer.servers().forEach(StTts::cancel);
    application.nexusLoss(peer.address());
  }

  private void dataReceived(SspPeer<StTts> peer, byte[] frame, int size) {
    StTts server = peer.find(SspHeader.TAG.get(frame));
    if (server == null || !server.expectsData()) {
      peers.discard("no write data is expected with its tag");
    } else if (SspHeader.TRANSFER_TAG.get(frame) == server.transferTag()) {
      server.dataOutArrived(frame, size, port.receivingPhy());
    } else if (server.transferTag() == SspHeader.NO_TRANSFER_TAG) {
      // First burst data answers no XFER_RDY frame, so any tag makes it invalid (9.2.6.3.2.2).
      newServer(peer, server.tag(), false).sendResponseCode(ResponseCode.INVALID_FRAME, 0);
    } else {
      peers.discard("its target port transfer tag is not in use");
    }
  }

  private void requestReceived(SspPeer<StTts> peer, byte[] frame, int size, boolean isTask) {
    int tag = SspHeader.TAG.get(frame);
    StTts earlier = peer.find(tag);
    if (earlier != null && earlier.isTask() && isTask && SspHeader.RETRANSMIT.get(frame)) {
      peers.discard("it repeats a function that is under way");
      return;
    }
    if (earlier != null && earlier.hasEnded()) {
      // The initiator reuses the tag, so it has the RESPONSE frame whose ACK is missing here.
      earlier.cancel();
      earlier = null;
    }
    if (!isWellFormed(frame, size, isTask)) {
      newServer(peer, tag, isTask).sendResponseCode(ResponseCode.INVALID_FRAME, 0);
    } else if (isTask && namesUnknownUnit(frame)) {
      newServer(peer, tag, true).sendResponseCode(ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER, 0);
    } else if (earlier != null) {
      tagsOverlapped(peer, tag, isTask || earlier.isTask());
    } else if (isTask) {
      taskReceived(newServer(peer, tag, true), frame);
    } else {
      commandReceived(newServer(peer, tag, false), frame, size);
    }
  }

  private static boolean isWellFormed(byte[] frame, int size, boolean isTask) {
    if (SspHeader.TRANSFER_TAG.get(frame) != SspHeader.NO_TRANSFER_TAG) {
      return false;
    }
    return isTask ? size == TaskUnit.LAYOUT.length() : CommandUnit.isWellFormed(frame, size);
  }

  /**
   * A TASK frame for an unknown logical unit is refused here, so no task manager looks at its
   * function or its tag (9.2.6.3.2.2). I_T NEXUS RESET names no logical unit (table 168).
   */
  private boolean namesUnknownUnit(byte[] frame) {
    return TaskUnit.FUNCTION.get(frame, UNIT) != TaskFunction.I_T_NEXUS_RESET.code()
        && application.isUnknown(new Lun(TaskUnit.LUN.getLong(frame, UNIT)));
  }

  private void tagsOverlapped(SspPeer<StTts> peer, int tag, boolean involvesTask) {
    peer.servers().stream().filter(server -> !server.hasEnded()).forEach(StTts::cancel);
    StTts server = newServer(peer, tag, involvesTask);
    if (involvesTask) {
      server.sendResponseCode(ResponseCode.OVERLAPPED_TAG_ATTEMPTED, 0);
    } else {
      Sense sense =
          Sense.of(SenseKey.ABORTED_COMMAND, AdditionalSense.OVERLAPPED_COMMANDS_ATTEMPTED);
      server.sendStatus(ScsiStatus.CHECK_CONDITION, 0, sense);
    }
    application.tagsOverlapped(peer.address());
  }

  private void taskReceived(StTts server, byte[] frame) {
    Optional<TaskFunction> function = TaskFunction.ofCode(TaskUnit.FUNCTION.get(frame, UNIT));
    if (function.isEmpty()) {
      server.sendResponseCode(ResponseCode.FUNCTION_NOT_SUPPORTED, 0);
      return;
    }
    Lun lun = new Lun(TaskUnit.LUN.getLong(frame, UNIT));
    application.taskManagementRequestReceived(
        new TargetTask(server, lun, function.get(), TaskUnit.TAG_TO_MANAGE.get(frame, UNIT)));
  }

  private void commandReceived(StTts server, byte[] frame, int size) {
    Optional<TaskAttribute> attribute =
        TaskAttribute.ofCode(CommandUnit.TASK_ATTRIBUTE.get(frame, UNIT));
    if (attribute.isEmpty()) {
      Sense sense = Sense.of(SenseKey.ILLEGAL_REQUEST, AdditionalSense.INVALID_MESSAGE_ERROR);
      server.sendStatus(ScsiStatus.CHECK_CONDITION, 0, sense);
      return;
    }
    Lun lun = new Lun(CommandUnit.LUN.getLong(frame, UNIT));
    boolean retries =
        switch (TlrControl.ofCode(SspHeader.TLR_CONTROL.get(frame))) {
          case ENABLE -> true;
          case DISABLE -> false;
          case MODE_PAGE -> application.transportLayerRetries(lun);
        };
    boolean firstBurst = CommandUnit.ENABLE_FIRST_BURST.get(frame, UNIT);
    server.serveCommand(retries, firstBurst ? settings.firstBurstBytes() : 0);
    byte[] cdb = CommandUnit.cdbIn(frame, size);
    application.scsiCommandReceived(
        new TargetCommand(
            server, lun, cdb, attribute.get(), CommandUnit.PRIORITY.get(frame, UNIT)));
  }

  private StTts newServer(SspPeer<StTts> peer, int tag, boolean isTask) {
    StTts server = new StTts(site, port, this, peer, tag, isTask);
    peer.add(server);
    return server;
  }
}
