// A host driver with its own tags, queues, timeouts and recovery, on the bare adapter.
// It keeps the built-in discovery, block layer and SCSI / ATA translation, which call it.

class OwnDriver extends HostDriver {
  static final Duration TIMEOUT = Duration.ofMillis(50);
  static final int DEPTH = 4;

  record AtaJob(AtaCommand command, Promise<AtaResult> result) {}

  final HostAdapter adapter;
  final Scheduler scheduler;
  final Map<SasAddress, Mailbox<Integer>> freeTags = new HashMap<>();
  final Map<SasAddress, Mailbox<AtaJob>> ataJobs = new HashMap<>();
  int spareTags;

  OwnDriver(HostAdapter adapter, HostDriver builtIn) {
    super(builtIn);
    this.adapter = adapter;
    this.scheduler = adapter.scheduler();
  }

  // SAS: a command waits for a tag, and keeps it until the disk has surely dropped the command.
  public Pending<ScsiResult> scsi(SasAddress disk, ScsiRequest request) {
    if (topology().device(disk).filter(found -> found.sata()).isPresent()) {
      return super.scsi(disk, request);                       // comes back as ata()
    }
    Mailbox<Integer> tags = freeTags.computeIfAbsent(disk, key -> {
      Mailbox<Integer> all = scheduler.mailbox("free tags");
      IntStream.range(0, DEPTH).forEach(all::put);
      return all;
    });
    return scheduler.compute("command", () -> {
      int tag = tags.take();
      Submission<ScsiResult> sent = adapter.scsi(routeTo(disk), request.withTag(tag));
      boolean dropped = true;
      try {
        return sent.timeout(TIMEOUT).await();
      } catch (OperationFailedException failure) {
        sent.forget();
        dropped = !sent.wasTransmitted() || manage(disk, TaskFunction.ABORT_TASK, request, tag)
            || manage(disk, TaskFunction.LOGICAL_UNIT_RESET, request, tag);
        throw failure;
      } finally {
        tags.put(dropped ? tag : spareTag());
      }
    });
  }

  int spareTag() {
    return DEPTH + spareTags++ % 60_000;
  }

  boolean manage(SasAddress disk, TaskFunction function, ScsiRequest request, int tag) {
    System.out.println("driver: " + function + " for tag " + tag);
    var sent = adapter.manage(routeTo(disk), spareTag(), function, request.lun(), tag);
    try {
      return sent.timeout(TIMEOUT).await().code() == ResponseCode.FUNCTION_COMPLETE;
    } catch (OperationFailedException silence) {
      sent.forget();
      return false;
    }
  }

  // SATA: one worker for each disk sends a batch of queued commands, or one other command.
  public Pending<AtaResult> ata(SasAddress disk, AtaCommand command) {
    Promise<AtaResult> result = scheduler.promise(command::toString);
    ataJobs.computeIfAbsent(disk, key -> {
      Mailbox<AtaJob> jobs = scheduler.mailbox("ATA commands");
      scheduler.start("ATA worker", () -> work(disk, jobs));
      return jobs;
    }).put(new AtaJob(command, result));
    return result.pending();
  }

  void work(SasAddress disk, Mailbox<AtaJob> jobs) {
    LinkedList<AtaJob> line = new LinkedList<>();
    while (true) {
      while (line.isEmpty() || jobs.size() > 0) line.add(jobs.take());
      long queued = line.stream().takeWhile(job -> job.command().isQueued()).limit(DEPTH).count();
      List<AtaJob> batch = Stream.generate(line::remove).limit(Math.max(1, queued)).toList();
      try {
        line.addAll(0, issue(routeTo(disk), batch));
      } catch (OperationFailedException failure) {
        System.out.println("driver: SRST after " + failure.kind());
        batch.stream().filter(job -> !job.result().pending().isDone())
            .forEach(job -> job.result().fail(failure.failure()));
        adapter.softReset(routeTo(disk)).timeout(TIMEOUT)
            .recover(silence -> scheduler.completed(AtaResult.good())).await();
      }
    }
  }

  // Returns the commands that an NCQ error of another cost their turn.
  List<AtaJob> issue(Route route, List<AtaJob> batch) {
    List<Pending<AtaResult>> sent = new ArrayList<>();
    for (AtaJob job : batch) {
      AtaCommand command = job.command();
      sent.add(adapter.ata(route, command.isQueued() ? command.withTag(sent.size()) : command));
    }
    List<AtaResult> results = scheduler.all(sent).timeout(TIMEOUT).await();
    List<AtaJob> stopped = new ArrayList<>();
    for (int tag = 0; tag < batch.size(); tag++) {
      if (results.get(tag).isGood() || !batch.get(tag).command().isQueued()) {
        batch.get(tag).result().succeed(results.get(tag));
      } else {
        stopped.add(batch.get(tag));
      }
    }
    if (!stopped.isEmpty()) {
      NcqErrorLog log =
          NcqErrorLog.in(adapter.ata(route, NcqErrorLog.read()).timeout(TIMEOUT).await()).orElseThrow();
      System.out.println("driver: the NCQ error log blames " + log);
      batch.get(log.tag()).result().succeed(log.registers());
      stopped.remove(batch.get(log.tag()));
    }
    return stopped;
  }
}

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4, options -> options.driver(OwnDriver::new));
Expander jbod = domain.addExpander("jbod", 8);
SasDisk sas = domain.addSasDisk("sas");
SataDisk sata = domain.addSataDisk("sata", options -> options.mediaLatency(Duration.ofMillis(1)));
domain.connect(host, jbod, 4);
domain.connect(jbod, sas);
domain.connect(jbod, sata);
domain.powerOn();
domain.settle();

byte[] data = new byte[512];
Arrays.fill(data, (byte) 7);
host.write(sas, 0, data).await();
sas.stopAnswering(Cure.LOGICAL_UNIT_RESET);
assert Arrays.equals(host.read(sas, 0, 1).await(), data);
System.out.println("the hung SAS disk is back");

sata.damageBlock(2);
List<Pending<String>> reads = IntStream.range(0, 4)
    .mapToObj(block -> host.read(sata, block, 1).map(bytes -> "good")
        .recover(failure -> host.scheduler().completed(failure.kind().toString())))
    .toList();
List<String> outcomes = host.scheduler().all(reads).await();
assert outcomes.equals(List.of("good", "good", "REFUSED", "good"));
System.out.println("SATA blocks 0 to 3: " + outcomes);
domain.close();
