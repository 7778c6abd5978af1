package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * Tells a peer what an adapter reports, and hands it those of the initiator's requests that it
 * serves.
 */
final class RemoteDriver extends HostDriver {
  final HostAdapter adapter;
  private final Session session;
  private final int number;
  private final AdapterServer server;
  private final PublishedTopology published;
  private final Map<Integer, Consumer<Message>> awaited = new LinkedHashMap<>();
  private int serves;
  private int requests;

  RemoteDriver(Session session, int number, HostAdapter adapter, HostDriver inner) {
    super(inner);
    this.session = session;
    this.number = number;
    this.adapter = adapter;
    this.server = new AdapterServer(adapter, this::send);
    this.published = new PublishedTopology(adapter);
  }

  /** The peer has said which parts it replaces. */
  void greeted(int flags) {
    serves = flags;
    if (!serves(Message.SERVES_DISCOVERY)) {
      super.start();
    }
  }

  void receive(Message message) {
    switch (message.type) {
      case DEVICE, LINK, PUBLISH -> published.take(message);
      case DONE, FAILED -> {
        Consumer<Message> request = awaited.remove(message.id);
        checkArgument(request != null, "no request with the id %s awaits an answer", message.id);
        request.accept(message);
      }
      default -> server.serve(message);
    }
  }

  @Override
  public void start() {
    send(server.hello());
    session.adapterStarted();
  }

  @Override
  public void stop() {
    session.close();
    super.stop();
  }

  @Override
  public void linkUp(int phy, LinkPartner partner) {
    Message up = about(phy, MessageType.LINK_UP);
    up.rate = adapter.phy(phy).physicalRate().code();
    up.address = partner.sasAddress().toLong();
    up.flags = partner.isSata() ? Message.SATA : 0;
    up.data = partner.frame();
    send(up);
    super.linkUp(phy, partner);
  }

  @Override
  public void linkDown(int phy) {
    send(about(phy, MessageType.LINK_DOWN));
    super.linkDown(phy);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    Message broadcast = about(phy, MessageType.BROADCAST);
    broadcast.code = type.code();
    send(broadcast);
    super.broadcastReceived(phy, type);
  }

  @Override
  public void strayFrameReceived(SasAddress target) {
    Message stray = new Message(MessageType.STRAY_FRAME);
    stray.address = target.toLong();
    send(stray);
    super.strayFrameReceived(target);
  }

  @Override
  public Topology topology() {
    return serves(Message.SERVES_DISCOVERY) ? published.topology() : super.topology();
  }

  @Override
  public Route routeTo(SasAddress target) {
    return serves(Message.SERVES_DISCOVERY) ? published.routeTo(target) : super.routeTo(target);
  }

  @Override
  public void rediscover() {
    if (serves(Message.SERVES_DISCOVERY)) {
      send(new Message(MessageType.PUBLISH));
    } else {
      super.rediscover();
    }
  }

  /** A SATA disk's commands are translated, and come back as {@link #ata}. */
  @Override
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
    if (!serves(Message.SERVES_SCSI)
        || topology().device(target).filter(Topology.Device::sata).isPresent()) {
      return super.scsi(target, request);
    }
    Message message = request(MessageType.SCSI, target);
    RequestCodec.put(message, request);
    return ask(message, RequestCodec::scsiResult);
  }

  @Override
  public Pending<TaskResponse> manage(
      SasAddress target, TaskFunction function, Lun lun, int tagToManage) {
    if (!serves(Message.SERVES_SCSI)
        || topology().device(target).filter(Topology.Device::sata).isPresent()) {
      return super.manage(target, function, lun, tagToManage);
    }
    Message message = request(MessageType.MANAGE, target);
    message.code = function.code();
    message.lun = lun.field();
    message.value = tagToManage;
    return ask(message, RequestCodec::taskResponse);
  }

  @Override
  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    if (!serves(Message.SERVES_ATA)) {
      return super.ata(target, command);
    }
    Message message = request(MessageType.ATA, target);
    RequestCodec.put(message, command);
    return ask(message, RequestCodec::ataResult);
  }

  @Override
  public Pending<AtaResult> softReset(SasAddress target) {
    return serves(Message.SERVES_ATA)
        ? ask(request(MessageType.SOFT_RESET, target), RequestCodec::ataResult)
        : super.softReset(target);
  }

  private Message request(MessageType type, SasAddress target) {
    return RequestCodec.request(type, routeTo(target), adapter);
  }

  private <T> Pending<T> ask(Message request, Function<Message, T> result) {
    session.checkOpen();
    Promise<T> promise =
        adapter.scheduler().promise(() -> "the answer of " + session + " to a " + request.type);
    if (request.data.length > Message.MOST_DATA || request.value > Message.MOST_DATA) {
      promise.fail(
          Failure.of(Failure.Kind.OTHER, session + " moves at most 4 MiB in one command")
              .asFinal());
      return promise.pending();
    }
    request.id = requests++;
    awaited.put(
        request.id,
        outcome -> {
          if (outcome.type == MessageType.DONE) {
            promise.succeed(result.apply(outcome));
          } else {
            promise.fail(RequestCodec.failure(outcome));
          }
        });
    send(request);
    return promise.pending();
  }

  private boolean serves(int part) {
    return (serves & part) != 0;
  }

  private void send(Message message) {
    message.adapter = number;
    session.send(message);
  }

  private static Message about(int phy, MessageType type) {
    Message message = new Message(type);
    message.phy = phy;
    return message;
  }
}
