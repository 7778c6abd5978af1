// Measures the heap that one more SAS disk, and one more logical unit, takes as it is built.
// Run with: ./sas sas-testkit/benchmarks/disk-memory.jsh

long heapWith(int disks, int units) {
  Domain domain = Domain.create();
  for (int number = 0; number < disks; number++) {
    domain.addSasDisk("disk" + number, options -> options.logicalUnits(units));
  }
  for (int round = 0; round < 4; round++) {
    System.gc();
  }
  long used = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  java.lang.ref.Reference.reachabilityFence(domain);
  return used;
}

heapWith(10, 2);    // loads the classes
System.out.println("bytes a disk: " + (heapWith(8_100, 1) - heapWith(100, 1)) / 8_000);
System.out.println("bytes a logical unit: " + (heapWith(1, 16_100) - heapWith(1, 100)) / 16_000);
