package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.host.HostAdapter;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.SspSubmission;
import org.sassim.transport.scsi.TaskFunction;

/** Carries out on one {@link HostAdapter} what a peer asks of it. */
final class AdapterServer {
  private static final int LINK_RESET = 1;
  private static final int HARD_RESET = 2;
  private static final int DISABLE = 3;
  private static final int PROGRAM_RATES = 4;
  private static final int BYTES_FOR_A_PHY = 24;
  private static final int MOST_OUTSTANDING = 65_536;

  private final HostAdapter adapter;
  private final Consumer<Message> toPeer;
  private final Map<Integer, Submission<?>> outstanding = new LinkedHashMap<>();

  AdapterServer(HostAdapter adapter, Consumer<Message> toPeer) {
    this.adapter = adapter;
    this.toPeer = toPeer;
  }

  Message hello() {
    ByteBuffer phys =
        ByteBuffer.allocate(adapter.phys().size() * BYTES_FOR_A_PHY).order(ByteOrder.LITTLE_ENDIAN);
    for (LocalPhy phy : adapter.phys()) {
      DiscoverResponse facts = adapter.describe(phy.identifier());
      phys.position(phy.identifier() * BYTES_FOR_A_PHY)
          .putLong(phy.sasAddress().toLong())
          .putLong(adapter.sataAddress(phy.identifier()).toLong())
          .put((byte) facts.hardwareMinimumRate().orElseThrow().code())
          .put((byte) facts.hardwareMaximumRate().orElseThrow().code());
    }
    Message hello = new Message(MessageType.HELLO);
    hello.code = Message.VERSION;
    hello.value = adapter.scheduler().random().nextLong();
    hello.data = phys.array();
    return hello;
  }

  /** Refuses a message that makes no sense with an {@link IllegalArgumentException}. */
  void serve(Message message) {
    switch (message.type) {
      case NOTE -> adapter.note(message::text);
      case MARK -> adapter.scheduler().mark(message.text());
      case BROADCAST ->
          adapter.broadcast(
              Message.known("type of Broadcast", message.code, BroadcastType::ofCode));
      case SPIN_UP -> adapter.setEnablesSpinUp(message.code != 0);
      case PHY_CONTROL -> control(adapter.phy(message.phy), message);
      case COUNT -> count(message);
      case FORGET ->
          Optional.ofNullable(outstanding.remove(message.id)).ifPresent(Submission::forget);
      case RESEND -> bySsp(message).ifPresent(SspSubmission::resend);
      case HOLD_DATA ->
          bySsp(message).ifPresent(request -> request.holdWriteData(message.code != 0));
      case SMP, SCSI, MANAGE, ATA, SOFT_RESET, CLEAR_AFFILIATION -> submit(message);
      default -> throw new IllegalArgumentException("only the simulator sends that");
    }
  }

  private void submit(Message request) {
    int id = request.id;
    checkArgument(
        !outstanding.containsKey(id), "the id %s is in use", Integer.toUnsignedString(id));
    checkArgument(outstanding.size() < MOST_OUTSTANDING, "65,536 requests are outstanding already");
    Route route = RequestCodec.route(request, adapter);
    switch (request.type) {
      case SMP -> follow(id, adapter.smp(route, request.data), (done, frame) -> done.data = frame);
      case SCSI ->
          follow(id, adapter.scsi(route, RequestCodec.scsiRequest(request)), RequestCodec::put);
      case MANAGE -> {
        TaskFunction function =
            Message.known("task management function", request.code, TaskFunction::ofCode);
        checkArgument(request.value >>> Short.SIZE == 0, "%s is no tag", request.value);
        follow(
            id,
            adapter.manage(route, request.tag, function, new Lun(request.lun), (int) request.value),
            RequestCodec::put);
      }
      case ATA ->
          follow(id, adapter.ata(route, RequestCodec.ataCommand(request)), RequestCodec::put);
      case SOFT_RESET -> follow(id, adapter.softReset(route), RequestCodec::put);
      default -> follow(id, adapter.clearAffiliation(route), (done, nothing) -> {});
    }
  }

  private <T extends @Nullable Object> void follow(
      int id, Submission<T> request, BiConsumer<Message, T> result) {
    outstanding.put(id, request);
    request
        .onSuccess(
            value -> {
              Message done = new Message(MessageType.DONE);
              result.accept(done, value);
              end(
                  id,
                  request,
                  done.data.length <= Message.MOST_DATA
                      ? done
                      : RequestCodec.failed(
                          Failure.of(
                              Failure.Kind.OVERRUN, "a message holds at most 4 MiB of data")));
            })
        .onFailure(cause -> end(id, request, RequestCodec.failed(cause.failure())));
    if (request instanceof SspSubmission<?> bySsp) {
      bySsp.onUnacknowledged(failure -> tell(id, new Message(MessageType.UNACKNOWLEDGED)));
    }
  }

  /** Reports an outcome, unless the peer has sent FORGET: it may have used the id again since. */
  private void end(int id, Submission<?> request, Message outcome) {
    if (outstanding.remove(id, request)) {
      outcome.flags =
          outcome.type == MessageType.FAILED && request.wasTransmitted() ? Message.TRANSMITTED : 0;
      tell(id, outcome);
    }
  }

  private void tell(int id, Message message) {
    message.id = id;
    toPeer.accept(message);
  }

  /** Empty if it has ended, which the peer may not know yet. */
  private Optional<SspSubmission<?>> bySsp(Message message) {
    Submission<?> request = outstanding.get(message.id);
    checkArgument(
        request == null || request instanceof SspSubmission, "its id is of no SSP request");
    return Optional.ofNullable((SspSubmission<?>) request);
  }

  private void count(Message request) {
    Message done = new Message(MessageType.DONE);
    done.value =
        adapter
            .phy(request.phy)
            .count(Message.known("phy event source", request.code, PhyEventSource::ofCode));
    tell(request.id, done);
  }

  private static void control(LocalPhy phy, Message message) {
    switch (message.code) {
      case LINK_RESET -> phy.linkReset();
      case HARD_RESET -> phy.hardReset();
      case DISABLE -> phy.disable();
      case PROGRAM_RATES ->
          phy.programRates(RequestCodec.rate(message.detail), RequestCodec.rate(message.rate));
      default -> throw new IllegalArgumentException(message.code + " is no phy operation");
    }
  }
}
