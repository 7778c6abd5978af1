// An SSP target on the port layer: a RAM disk with two ports, which the built-in host reads from.
// The hardware opens connections and acknowledges frames. All that the frames say is ours.

class RamDisk extends EndDeviceFirmware {
  static final int BLOCKS = 64, BLOCK_SIZE = 512;

  record Id(PortPeer host, int tag) {}

  final byte[] medium;
  final Map<Id, Command> commands = new LinkedHashMap<>();

  RamDisk(byte[] medium) {
    this.medium = medium;
  }

  public void sspFrameReceived(PortPeer host, SspFrame frame) {
    Id id = new Id(host, frame.tag());
    switch (frame.type()) {
      case COMMAND -> {
        if (frame.isWellFormed()) new Command(id).execute(frame.cdb());
        else respond(id, ResponseCode.INVALID_FRAME);
      }
      case DATA -> { if (commands.containsKey(id)) commands.get(id).store(frame); }
      case TASK -> respond(id, manage(host, frame));
      default -> {}
    }
  }

  public void hardResetReceived(int phy, List<PortPeer> hosts) {
    abort(id -> true);
  }

  ResponseCode manage(PortPeer host, SspFrame task) {
    if (!task.isWellFormed()) return ResponseCode.INVALID_FRAME;
    if (!task.lun().equals(Lun.ZERO)) return ResponseCode.INCORRECT_LOGICAL_UNIT_NUMBER;
    TaskFunction function = task.function().orElse(null);
    if (function == TaskFunction.ABORT_TASK) abort(new Id(host, task.tagToManage())::equals);
    else if (function == TaskFunction.ABORT_TASK_SET) abort(id -> id.host() == host);
    else if (function == TaskFunction.LOGICAL_UNIT_RESET) abort(id -> true);
    else return ResponseCode.FUNCTION_NOT_SUPPORTED;
    return ResponseCode.FUNCTION_COMPLETE;
  }

  void abort(Predicate<Id> chosen) {
    commands.keySet().stream().filter(chosen).toList().forEach(id -> commands.remove(id).sending.forget());
  }

  void respond(Id id, ResponseCode code) {
    respond(id, SspFrame.response(id.tag(), new TaskResponse(code, 0)));
  }

  void respond(Id id, SspFrame response) {
    id.host().send(response).onFailure(lost -> id.host().send(response.with(SspFrame.RetryBit.RETRANSMIT)));
  }

  class Command {
    final Id id;
    Submission<Void> sending;
    int start, received, expected;                  // bytes of a write

    Command(Id id) {
      this.id = id;
      commands.put(id, this);
    }

    void execute(byte[] cdb) {
      CdbFields fields = CdbFields.of(cdb);
      if (fields.isReadCapacity()) {
        reply(ReadCapacityData.replyTo(cdb, BLOCKS, BLOCK_SIZE));
      } else if (!fields.isRead() && !fields.isWrite()) {
        end(Sense.of(SenseKey.ILLEGAL_REQUEST, AdditionalSense.INVALID_COMMAND_OPERATION_CODE));
      } else if (fields.logicalBlockAddress() < 0 || fields.logicalBlockAddress() > BLOCKS - fields.blocks()) {
        end(Sense.of(SenseKey.ILLEGAL_REQUEST, AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
      } else {
        start = (int) fields.logicalBlockAddress() * BLOCK_SIZE;
        int length = (int) fields.blocks() * BLOCK_SIZE;
        if (fields.isRead() || length == 0) {
          reply(Arrays.copyOfRange(medium, start, start + length));
        } else {
          expected = length;
          send(List.of(SspFrame.xferRdy(id.tag(), 0, length)), () -> {});
        }
      }
    }

    // The status waits for every ACK, since only then is the data known to have arrived.
    void reply(byte[] data) {
      send(SspFrame.data(id.tag(), 0, data), () -> end(Sense.NONE));
    }

    void store(SspFrame frame) {
      byte[] data = frame.informationUnit();
      if (received == expected) return;
      AdditionalSense error = frame.dataOffset() != received ? AdditionalSense.DATA_OFFSET_ERROR
          : data.length > expected - received ? AdditionalSense.TOO_MUCH_WRITE_DATA
          : data.length == 0 ? AdditionalSense.INFORMATION_UNIT_TOO_SHORT : null;
      if (error != null) {
        end(Sense.of(SenseKey.ABORTED_COMMAND, error));
        return;
      }
      System.arraycopy(data, 0, medium, start + received, data.length);
      received += data.length;
      if (received == expected) end(Sense.NONE);
    }

    void send(List<SspFrame> frames, Runnable whenAcknowledged) {
      sending = id.host().send(frames);
      sending.onSuccess(acknowledged -> whenAcknowledged.run()).onFailure(failure -> {
        System.out.println(failure.getMessage());
        boolean nak = failure.kind() == Failure.Kind.NAK;
        end(Sense.of(SenseKey.ABORTED_COMMAND, nak ? AdditionalSense.NAK_RECEIVED : AdditionalSense.ACK_NAK_TIMEOUT));
      });
    }

    void end(Sense sense) {
      if (commands.remove(id, this)) {              // unless it was aborted
        ScsiStatus status = sense.isEmpty() ? ScsiStatus.GOOD : ScsiStatus.CHECK_CONDITION;
        respond(id, SspFrame.response(id.tag(), status, sense));
      }
    }
  }
}

Domain domain = Domain.create();
ProtocolChecker checker = ProtocolChecker.watch(domain);
byte[] medium = new byte[RamDisk.BLOCKS * RamDisk.BLOCK_SIZE];  // outlasts the firmware's power
EndDevice ram = domain.addEndDevice("ram", 2, Set.of(PortRole.SSP_TARGET),
    hardware -> new RamDisk(medium), options -> options.portWidth(1));
Initiator host = domain.addInitiator("host", 4);
Expander jbod = domain.addExpander("jbod", 8);
domain.connect(host, jbod, 4);
Cable first = domain.connect(jbod, ram);
domain.connect(jbod, ram);
domain.powerOn();
domain.settle();
System.out.println(host.topology());

byte[] data = new byte[8 * 512];
new Random(1).nextBytes(data);
host.write(ram, 4, data).await();
assert Arrays.equals(host.read(ram, 4, 8).await(), data);

// A damaged DATA frame gets NAK. Our target says so, and the host reads again.
JamRule damage = Jammer.on(first.from(ram)).onFrame(0x01).nth(2).corrupt();
assert Arrays.equals(host.read(ram, 4, 8).await(), data) && damage.hits() == 1;

first.unplug();
domain.settle();
assert Arrays.equals(host.read(ram, 4, 8).await(), data);
System.out.println("the host has turned to the other port");
checker.verify();
