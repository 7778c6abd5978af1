// Measures the heap that one domain keeps over a long run of traffic and faults.
// Run with: ./sas sas-testkit/benchmarks/memory.jsh

Domain domain = Domain.create();
List<Initiator> hosts = List.of(domain.addInitiator("red", 2), domain.addInitiator("blue", 2));
Expander near = domain.addExpander("near", 8);
Expander far = domain.addExpander("far", 8);
List<Disk> disks = List.of(domain.addSasDisk("sas"), domain.addSataDisk("sata"));
hosts.forEach(host -> domain.connect(host, near, 2));
domain.connect(near, far, 2).setBitErrorRate(1e-9);
List<Cable> cables = disks.stream().map(disk -> domain.connect(far, disk)).toList();
ProtocolChecker checker = ProtocolChecker.watch(domain);
domain.powerOn();
domain.settle();

// Writes go to the same mebibyte of each disk, since stored data is meant to take memory.
SplittableRandom random = new SplittableRandom(1);
long[] commands = {0, 0};
void round(int number) {
  for (int pair = 0; pair < 25; pair++) {
    int which = random.nextInt(2);
    byte[] data = new byte[8192];
    random.nextBytes(data);
    Initiator host = hosts.get(which == 0 ? random.nextInt(2) : 0);
    for (Pending<?> command : List.of(
        host.write(disks.get(which), random.nextInt(2032), data),
        host.read(disks.get(which), random.nextInt(2032), 16))) {
      command.onSuccess(result -> commands[0]++).onFailure(failure -> commands[1]++);
    }
  }
  domain.runFor(Duration.ofNanos(random.nextInt(2_000_000)));
  cables.get(number % 2).unplug();
  domain.runFor(Duration.ofMillis(random.nextInt(3_000)));
  cables.get(number % 2).plug();
  domain.settle();
}

for (int number = 1; number <= 10_000; number++) {
  round(number);
  if (number % 1_000 == 0) {
    System.gc();
    Runtime heap = Runtime.getRuntime();
    System.out.printf("%,7d pulls, %,9d commands done, %,7d failed, %,7d KiB%n",
        number, commands[0], commands[1], (heap.totalMemory() - heap.freeMemory()) / 1024);
  }
}
checker.verify();
