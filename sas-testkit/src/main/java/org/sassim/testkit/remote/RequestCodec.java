package org.sassim.testkit.remote;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.stp.FisCodec;

/** Requests and their outcomes as messages, and back. Both ends make requests of the other. */
final class RequestCodec {
  /** In the order of {@code enum sassim_failure}. */
  private static final ImmutableList<Failure.Kind> KINDS =
      ImmutableList.of(
          Failure.Kind.OTHER,
          Failure.Kind.REJECTED,
          Failure.Kind.NEXUS_LOSS,
          Failure.Kind.OPEN_TIMEOUT,
          Failure.Kind.NO_LINK,
          Failure.Kind.BROKEN,
          Failure.Kind.NO_RESPONSE,
          Failure.Kind.NAK,
          Failure.Kind.UNACKNOWLEDGED,
          Failure.Kind.OVERRUN,
          Failure.Kind.BAD_RESPONSE,
          Failure.Kind.PROTOCOL_ERROR,
          Failure.Kind.INVALID_FRAME,
          Failure.Kind.OVERLAPPED_TAG,
          Failure.Kind.TIMED_OUT,
          Failure.Kind.ABORTED);

  /** In the order of {@code enum sassim_reject}, from 1. */
  private static final ImmutableList<Primitive> REJECTS =
      ImmutableList.of(
          Primitive.OPEN_REJECT_BAD_DESTINATION,
          Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED,
          Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED,
          Primitive.OPEN_REJECT_ZONE_VIOLATION,
          Primitive.OPEN_REJECT_RESERVED_ABANDON_1,
          Primitive.OPEN_REJECT_RESERVED_ABANDON_2,
          Primitive.OPEN_REJECT_RESERVED_ABANDON_3,
          Primitive.OPEN_REJECT_WRONG_DESTINATION,
          Primitive.OPEN_REJECT_STP_RESOURCES_BUSY,
          Primitive.OPEN_REJECT_NO_DESTINATION,
          Primitive.OPEN_REJECT_PATHWAY_BLOCKED,
          Primitive.OPEN_REJECT_RESERVED_CONTINUE_0,
          Primitive.OPEN_REJECT_RESERVED_CONTINUE_1,
          Primitive.OPEN_REJECT_RESERVED_INITIALIZE_0,
          Primitive.OPEN_REJECT_RESERVED_INITIALIZE_1,
          Primitive.OPEN_REJECT_RESERVED_STOP_0,
          Primitive.OPEN_REJECT_RESERVED_STOP_1,
          Primitive.OPEN_REJECT_RETRY);

  private RequestCodec() {}

  // Routes

  static Route route(Message request, HostAdapter adapter) {
    Route route = Route.to(SasAddress.of(request.address));
    if (request.has(Message.VIA_PHY)) {
      route = route.via(adapter.phy(request.phy).identifier());
    } else if (request.has(Message.FROM_PHY)) {
      route = route.from(adapter.phy(request.phy).sasAddress());
    }
    if (request.rate != 0) {
      LinkRate rate = rate(request.rate);
      route = request.has(Message.EXACT_RATE) ? route.withRate(rate) : route.withMaxRate(rate);
    }
    if (request.has(Message.OWN_NEXUS_LOSS)) {
      route = route.withNexusLossTime(Duration.ofMillis(request.nexusLossMillis));
    }
    if (request.has(Message.OWN_CONNECTION_TAG)) {
      route = route.withConnectionTag(request.connectionTag);
    }
    return route.withWidth(Math.max(1, request.detail));
  }

  static Message request(MessageType type, Route route, HostAdapter adapter) {
    Message request = new Message(type);
    request.address = route.destination().toLong();
    if (route.phy().isPresent()) {
      request.flags = Message.VIA_PHY;
      request.phy = route.phy().getAsInt();
    } else if (route.source().isPresent()) {
      request.flags = Message.FROM_PHY;
      request.phy =
          Lists.transform(adapter.phys(), LocalPhy::sasAddress).indexOf(route.source().get());
    }
    request.rate = route.rate().map(LinkRate::code).orElse(0);
    request.detail = route.width();
    return request;
  }

  static LinkRate rate(int code) {
    return Message.known("link rate", code, LinkRate::ofCode);
  }

  // SCSI

  static ScsiRequest scsiRequest(Message message) {
    checkArgument(
        message.value >= 0 && message.value <= Message.MOST_DATA,
        "a command reads at most 4 MiB, not %s bytes",
        Long.toUnsignedString(message.value));
    ScsiRequest request =
        ScsiRequest.of(message.head)
            .withLun(new Lun(message.lun))
            .withTag(message.tag)
            .withAttribute(Message.known("task attribute", message.code, TaskAttribute::ofCode));
    request = message.value > 0 ? request.withDataIn((int) message.value) : request;
    return message.data.length > 0 ? request.withDataOut(message.data) : request;
  }

  static void put(Message message, ScsiRequest request) {
    message.head = request.cdb();
    message.lun = request.lun().field();
    message.code = request.attribute().code();
    message.value = request.dataInLength();
    message.data = bytesOf(request.dataOut());
  }

  static ScsiResult scsiResult(Message done) {
    ScsiStatus status = Message.known("SCSI status", done.code, ScsiStatus::ofCode);
    return new ScsiResult(status, done.tag, Sense.of(done.head), done.data, (int) done.value);
  }

  static void put(Message done, ScsiResult result) {
    done.code = result.status().code();
    done.tag = result.statusQualifier();
    done.head = result.sense().bytes();
    done.data = result.data();
    done.value = result.bytesWritten();
  }

  static TaskResponse taskResponse(Message done) {
    return new TaskResponse(
        Message.known("response code", done.code, ResponseCode::ofCode), (int) done.value);
  }

  static void put(Message done, TaskResponse response) {
    done.code = response.code().code();
    done.value = response.additionalInformation();
  }

  // ATA

  static AtaCommand ataCommand(Message message) {
    checkArgument(
        message.head.length == Fis.REGISTER_BYTES
            && Fis.TYPE.get(message.head) == Fis.REGISTER_HOST_TO_DEVICE
            && Fis.IS_COMMAND.get(message.head),
        "its head is no Register - Host to Device FIS of 20 bytes with the C bit");
    return FisCodec.command(message.head).withDataOut(message.data);
  }

  static void put(Message message, AtaCommand command) {
    message.head = new byte[Fis.REGISTER_BYTES];
    FisCodec.writeCommand(message.head, command);
    message.data = bytesOf(command.dataOut());
  }

  static AtaResult ataResult(Message done) {
    return AtaResult.ofFis(done.head).withData(done.data);
  }

  static void put(Message done, AtaResult result) {
    done.head = new byte[Fis.REGISTER_BYTES];
    Fis.begin(done.head, Fis.REGISTER_DEVICE_TO_HOST);
    FisCodec.setRegisters(done.head, result);
    done.data = result.data();
  }

  // Failures

  static Failure failure(Message failed) {
    checkArgument(failed.code < KINDS.size(), "%s is no kind of failure", failed.code);
    checkArgument(failed.detail <= REJECTS.size(), "%s is no OPEN_REJECT", failed.detail);
    Failure.Kind kind = KINDS.get(failed.code);
    Failure failure =
        Failure.of(kind, failed.data.length > 0 ? failed.text() : "the driver reported " + kind);
    failure = failed.detail > 0 ? failure.withOpenReject(REJECTS.get(failed.detail - 1)) : failure;
    return failed.has(Message.FINAL) ? failure.asFinal() : failure;
  }

  static Message failed(Failure failure) {
    Message failed = new Message(MessageType.FAILED);
    failed.code = Math.max(0, KINDS.indexOf(failure.kind()));
    failed.detail = failure.openReject().map(reject -> REJECTS.indexOf(reject) + 1).orElse(0);
    failed.data = failure.reason().getBytes(StandardCharsets.UTF_8);
    return failed;
  }

  private static byte[] bytesOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
