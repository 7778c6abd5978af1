// A dual-ported disk behind two separate fabrics. One path fails in the middle of a read, and
// the read ends on the other. Run with: ./sas docs/examples/multipath-failover.jsh

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 2);
Expander left = domain.addExpander("left", 4);
Expander right = domain.addExpander("right", 4);
SasDisk disk = domain.addSasDisk("disk");

domain.connect(host, left);
domain.connect(host, right);
Cable leftPath = domain.connect(left, disk);        // port 0
domain.connect(right, disk);                        // port 1
domain.powerOn();
domain.settle();
System.out.println(host.topology());

byte[] data = new byte[1 << 20];
new Random(1).nextBytes(data);
host.write(disk, 0, data).await();

// The disk as a target may use either port. A port as a target is tied to its path.
Pending<byte[]> eitherPath = host.read(disk, 0, 2048);
Pending<byte[]> leftOnly = host.read(disk.port(0), 0, 2048);
domain.runFor(Duration.ofMillis(1));
leftPath.unplug();
Duration pulled = domain.now();

if (!Arrays.equals(eitherPath.await(), data)) {
  throw new AssertionError("the data differs");
}
System.out.println("The read ended on port 1, " + domain.now().minus(pulled).toMillis()
    + " ms after the cable was pulled, with the right data.");

try {
  leftOnly.await();
} catch (OperationFailedException failure) {
  System.out.println(failure.getMessage());
}

leftPath.plug();
domain.settle();
System.out.println("Port 0 is back, and reads the same data: "
    + Arrays.equals(host.read(disk.port(0), 0, 2048).await(), data));
