package org.sassim.planted;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.Submission;
import org.sassim.transport.frame.SspFrame;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ReadCapacityData;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** An SSP target on the port layer: one logical unit, without transport layer retries. */
final class RamTarget extends EndDeviceFirmware {
  static final int BLOCKS = 1024;
  static final int BLOCK_SIZE = 512;

  private static final int SLOTS = 16;
  private static final int BURST = 4096;
  private static final int RESPONSE_RETRIES = 3;
  private static final Duration LATENCY = Duration.ofMillis(1);
  private static final Duration INITIATOR_RESPONSE_TIMEOUT = Duration.ofSeconds(2);

  private record Id(PortPeer host, int tag) {}

  private final Scheduler scheduler;
  private final byte[] medium;
  private final Bugs bugs;
  private final Map<Id, Task> tasks = new LinkedHashMap<>();

  /** Each host that has called, with the unit attention that waits for it. */
  private final Map<PortPeer, Sense> attentions = new LinkedHashMap<>();

  private int freeSlots = SLOTS;
  private int nextTransferTag;

  RamTarget(EndDeviceHardware hardware, byte[] medium, Bugs bugs) {
    this.scheduler = hardware.scheduler();
    this.medium = medium;
    this.bugs = bugs;
  }

  static byte[] blankMedium() {
    return new byte[BLOCKS * BLOCK_SIZE];
  }

  @Override
  public void sspFrameReceived(PortPeer host, SspFrame frame) {
    attentions.putIfAbsent(host, attention(AdditionalSense.POWER_ON_OCCURRED));
    Task task = tasks.get(idOf(host, frame.tag()));
    switch (frame.type()) {
      case COMMAND, TASK -> {
        if (!frame.isWellFormed()) {
          respond(host, frame, ResponseCode.INVALID_FRAME);
        } else if (frame.type() == SspFrame.Type.TASK) {
          respond(host, frame, manage(host, frame));
        } else {
          accept(host, frame);
        }
      }
      case DATA -> {
        if (task != null) {
          task.store(frame);
        }
      }
      default -> {}
    }
  }

  @Override
  public void hardResetReceived(int phy, List<PortPeer> hosts) {
    clear(host -> true, AdditionalSense.SCSI_BUS_RESET_OCCURRED);
  }

  @Override
  public void powerLossExpected() {
    clear(host -> true, AdditionalSense.COMMANDS_CLEARED_BY_POWER_LOSS_NOTIFICATION);
  }

  private Id idOf(PortPeer host, int tag) {
    return new Id(bugs.has(Bug.TASKS_KEYED_BY_TAG_ALONE) ? null : host, tag);
  }

  private void accept(PortPeer host, SspFrame command) {
    if (tasks.containsKey(idOf(host, command.tag()))) {
      abort(task -> task.host == host);
      Sense sense = aborted(AdditionalSense.OVERLAPPED_COMMANDS_ATTEMPTED);
      respond(host, SspFrame.response(command.tag(), ScsiStatus.CHECK_CONDITION, sense), 0);
    } else if (freeSlots == 0) {
      boolean hasSome = tasks.values().stream().anyMatch(task -> task.host == host);
      ScsiStatus status = hasSome ? ScsiStatus.TASK_SET_FULL : ScsiStatus.BUSY;
      respond(host, SspFrame.response(command.tag(), status, Sense.NONE), 0);
    } else {
      new Task(host, command.tag()).execute(command);
    }
  }

  private ResponseCode manage(PortPeer host, SspFrame frame) {
    TaskFunction function = frame.function().orElse(null);
    Task named = tasks.get(idOf(host, frame.tagToManage()));
    if (tasks.containsKey(idOf(host, frame.tag()))) {
      abort(task -> task.host == host);
      return ResponseCode.OVERLAPPED_TAG_ATTEMPTED;
    } else if (function == null) {
      return ResponseCode.FUNCTION_NOT_SUPPORTED;
    } else if (function.usesLogicalUnit() && !frame.lun().equals(Lun.ZERO)) {
      return ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER;
    }
    switch (function) {
      case ABORT_TASK -> abort(task -> task == named);
      case ABORT_TASK_SET -> abort(task -> task.host == host);
      case I_T_NEXUS_RESET -> clear(host::equals, AdditionalSense.I_T_NEXUS_LOSS_OCCURRED);
      case LOGICAL_UNIT_RESET -> {
        abort(task -> true);
        clear(
            other -> other == host || !bugs.has(Bug.RESET_HIDDEN_FROM_OTHER_HOSTS),
            AdditionalSense.BUS_DEVICE_RESET_FUNCTION_OCCURRED);
      }
      case QUERY_TASK -> {
        return named == null ? ResponseCode.FUNCTION_COMPLETE : ResponseCode.FUNCTION_SUCCEEDED;
      }
      default -> {
        return ResponseCode.FUNCTION_NOT_SUPPORTED;
      }
    }
    return ResponseCode.FUNCTION_COMPLETE;
  }

  /** Aborts the commands of some hosts, and tells those hosts why at their next. */
  private void clear(Predicate<PortPeer> hosts, AdditionalSense why) {
    abort(task -> hosts.test(task.host));
    attentions.replaceAll((host, old) -> hosts.test(host) ? attention(why) : old);
  }

  private void abort(Predicate<Task> chosen) {
    for (Task task : tasks.values().stream().filter(chosen).toList()) {
      tasks.values().remove(task);
      if (!bugs.has(Bug.ABORT_LEAKS_SLOT)) {
        freeSlots++;
      }
      if (!bugs.has(Bug.ABORTED_COMMAND_GOES_ON)) {
        task.over = true;
        task.sent.forEach(Submission::forget);
      }
    }
  }

  private void respond(PortPeer host, SspFrame request, ResponseCode code) {
    respond(host, SspFrame.response(request.tag(), new TaskResponse(code, 0)), 0);
  }

  private void respond(PortPeer host, SspFrame response, int retries) {
    host.send(response)
        .onFailure(
            failed -> {
              if (mayRetry(host, failed) && retries < RESPONSE_RETRIES) {
                respond(host, response.with(SspFrame.RetryBit.RETRANSMIT), retries + 1);
              }
            });
  }

  /** Whether a frame has only met a link error. Any other failure is an I_T nexus loss (4.5). */
  private boolean mayRetry(PortPeer host, OperationFailedException failed) {
    return switch (failed.kind()) {
      case NAK, UNACKNOWLEDGED, BROKEN -> true;
      case ABORTED, POWER_LOST -> false;
      default -> {
        clear(host::equals, AdditionalSense.I_T_NEXUS_LOSS_OCCURRED);
        yield false;
      }
    };
  }

  private static Sense attention(AdditionalSense why) {
    return Sense.of(SenseKey.UNIT_ATTENTION, why);
  }

  private static Sense aborted(AdditionalSense why) {
    return Sense.of(SenseKey.ABORTED_COMMAND, why);
  }

  private static Sense illegal(AdditionalSense why) {
    return Sense.of(SenseKey.ILLEGAL_REQUEST, why);
  }

  /** A command, which holds its slot and its tag until its status has been acknowledged. */
  private final class Task {
    final PortPeer host;
    final int tag;
    final List<Submission<Void>> sent = new ArrayList<>();
    boolean over;
    boolean hasStatus;
    int start;
    byte[] buffer;
    int received;
    int requested;
    int transferTag;
    Promise<Void> burst;

    Task(PortPeer host, int tag) {
      this.host = host;
      this.tag = tag;
      tasks.put(idOf(host, tag), this);
      freeSlots--;
    }

    void execute(SspFrame command) {
      CdbFields cdb = CdbFields.of(command.cdb());
      if (cdb.operationCode() == 0x12) {
        inquire(command);
      } else if (cdb.operationCode() == 0xA0) { // REPORT LUNS: one entry, of zeros
        reply(ByteBuffer.allocate(16).putInt(8).array(), cdb);
      } else if (!command.lun().equals(Lun.ZERO)) {
        end(illegal(AdditionalSense.LOGICAL_UNIT_NOT_SUPPORTED));
      } else if (!attentions.get(host).isEmpty()) {
        end(attentions.put(host, Sense.NONE));
      } else if (cdb.operationCode() == 0x00) { // TEST UNIT READY
        end(Sense.NONE);
      } else if (cdb.isReadCapacity()) {
        reply(ReadCapacityData.replyTo(command.cdb(), BLOCKS, BLOCK_SIZE));
      } else if (!cdb.isRead() && !cdb.isWrite()) {
        end(illegal(AdditionalSense.INVALID_COMMAND_OPERATION_CODE));
      } else if (cdb.logicalBlockAddress() < 0
          || cdb.logicalBlockAddress() > BLOCKS - cdb.blocks()) {
        end(illegal(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
      } else {
        start = (int) cdb.logicalBlockAddress() * BLOCK_SIZE;
        buffer = new byte[(int) cdb.blocks() * BLOCK_SIZE];
        if (cdb.isRead()) {
          atMedium(() -> reply(Arrays.copyOfRange(medium, start, start + buffer.length)));
        } else {
          fetch();
        }
      }
    }

    /** INQUIRY of a disk that follows SPC-3, with the two VPD pages that it must have. */
    void inquire(SspFrame command) {
      byte[] cdb = command.cdb();
      boolean vital = (cdb[1] & 1) != 0;
      byte[] data;
      if (!vital && cdb[2] == 0) {
        data = Arrays.copyOf(new byte[] {0, 0, 5, 2, 31, 0, 0, 2}, 36);
        Arrays.fill(data, 8, 36, (byte) ' ');
      } else if (vital && cdb[2] == 0) {
        data = new byte[] {0, 0, 0, 2, 0, (byte) 0x83};
      } else if (vital && cdb[2] == (byte) 0x83) { // The name of this port (10.2.11.2)
        data =
            ByteBuffer.allocate(16)
                .putLong(0x0083_000C_6193_0008L)
                .putLong(host.ownAddress().toLong())
                .array();
      } else {
        end(illegal(AdditionalSense.INVALID_FIELD_IN_CDB));
        return;
      }
      data[0] = (byte) (command.lun().equals(Lun.ZERO) ? 0 : 0x7F);
      reply(data, CdbFields.of(cdb));
    }

    void reply(byte[] data, CdbFields cdb) {
      reply(Arrays.copyOf(data, Math.min(data.length, cdb.allocationLength())));
    }

    void atMedium(Runnable access) {
      scheduler
          .delay(LATENCY)
          .onSuccess(
              done -> {
                if (!over) {
                  access.run();
                }
              });
    }

    void reply(byte[] data) {
      Pending<Void> acknowledged = send(SspFrame.data(tag, 0, data));
      if (bugs.has(Bug.GOOD_BEFORE_DATA_IS_ACKNOWLEDGED)) {
        end(Sense.NONE);
      }
      acknowledged.onSuccess(done -> end(Sense.NONE));
    }

    /** Asks for the next burst of write data, or writes once it has all. */
    void fetch() {
      if (received == buffer.length) {
        atMedium(
            () -> {
              System.arraycopy(buffer, 0, medium, start, buffer.length);
              end(Sense.NONE);
            });
        if (bugs.has(Bug.GOOD_BEFORE_THE_MEDIUM)) {
          end(Sense.NONE);
        }
        return;
      }
      requested = Math.min(buffer.length, received + BURST);
      transferTag = nextTransferTag++ % 0xFFFF;
      burst = scheduler.promise(() -> "write data");
      burst
          .pending()
          .timeout(INITIATOR_RESPONSE_TIMEOUT)
          .onFailure(late -> end(aborted(AdditionalSense.INITIATOR_RESPONSE_TIMEOUT)));
      send(
          List.of(
              SspFrame.xferRdy(tag, received, requested - received).withTransferTag(transferTag)));
    }

    void store(SspFrame frame) {
      if (hasStatus || received == requested || frame.transferTag() != transferTag) {
        return;
      }
      byte[] data = frame.informationUnit();
      int offset = frame.dataOffset();
      if (offset != received && !(bugs.has(Bug.GAP_IN_WRITE_DATA_ACCEPTED) && offset > received)) {
        end(aborted(AdditionalSense.DATA_OFFSET_ERROR));
      } else if (data.length > requested - offset) {
        end(aborted(AdditionalSense.TOO_MUCH_WRITE_DATA));
      } else if (data.length == 0) {
        end(aborted(AdditionalSense.INFORMATION_UNIT_TOO_SHORT));
      } else {
        System.arraycopy(data, 0, buffer, offset, data.length);
        received = offset + data.length;
        if (received == requested) {
          burst.succeed(null);
          fetch();
        }
      }
    }

    Pending<Void> send(List<SspFrame> frames) {
      Submission<Void> submission = host.send(frames);
      sent.add(submission);
      return submission.onFailure(
          failed -> {
            if (mayRetry(host, failed)) {
              boolean nak = failed.kind() == Failure.Kind.NAK;
              end(aborted(nak ? AdditionalSense.NAK_RECEIVED : AdditionalSense.ACK_NAK_TIMEOUT));
            }
          });
    }

    void end(Sense sense) {
      if (!over && !hasStatus) {
        hasStatus = true;
        ScsiStatus status = sense.isEmpty() ? ScsiStatus.GOOD : ScsiStatus.CHECK_CONDITION;
        sendStatus(
            SspFrame.response(tag, status, sense),
            bugs.has(Bug.RESPONSE_NOT_RETRANSMITTED) ? 0 : RESPONSE_RETRIES);
      }
    }

    void sendStatus(SspFrame response, int retries) {
      Submission<Void> submission = host.send(response);
      sent.add(submission);
      submission
          .onSuccess(done -> release())
          .onFailure(
              failed -> {
                if (!over && mayRetry(host, failed) && retries > 0) {
                  sendStatus(response.with(SspFrame.RetryBit.RETRANSMIT), retries - 1);
                } else {
                  release();
                }
              });
    }

    void release() {
      if (tasks.values().remove(this)) {
        freeSlots++;
      }
    }
  }
}
