// A host, an expander and twelve disks: discover them, write, read, and watch the wire.
Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Expander jbod = domain.addExpander("jbod", 36);
domain.connect(host, jbod, 4);

List<SasDisk> disks = new ArrayList<>();
for (int bay = 0; bay < 12; bay++) {
  disks.add(domain.addSasDisk("disk" + bay));
  domain.connect(jbod, disks.get(bay));
}

domain.powerOn();
domain.settle();
System.out.println("What the host discovered by SMP:\n" + host.topology());

SasDisk disk = disks.get(7);
byte[] written = new byte[4096];
new Random(1).nextBytes(written);
host.write(disk, 0, written).await();
byte[] read = host.read(disk, 0, 8).await();
assert Arrays.equals(read, written);
System.out.printf("%nWrote %d bytes to %s, and read the same back.%n", read.length, disk);

domain.settle();
Trace trace = domain.trace(TraceFilter.WIRE.at(host));
host.read(disk, 0, 1).await();
domain.settle();
System.out.println("\nA read of one block, as an analyzer at the host would show it:\n" + trace);
