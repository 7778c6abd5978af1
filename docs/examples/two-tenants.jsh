// Two tenants share a switch and an enclosure, and each reaches only its own disks.
// Run with: ./sas docs/examples/two-tenants.jsh

ZonePassword password = ZonePassword.of("keep out");

Domain domain = Domain.create();
Expander fabric = domain.addExpander("fabric", 12, options -> options.zonePassword(password));
Expander jbod = domain.addExpander("jbod", 12, options -> options.zonePassword(password));
Initiator admin = domain.addInitiator("admin", 1);
Initiator red = domain.addInitiator("red", 2);
Initiator blue = domain.addInitiator("blue", 2);
SasDisk red0 = domain.addSasDisk("red0");
SasDisk red1 = domain.addSasDisk("red1");
SasDisk blue0 = domain.addSasDisk("blue0");

domain.connect(fabric, jbod, 4);
domain.connect(admin, fabric);
domain.connect(red, fabric, 2);
domain.connect(blue, fabric, 2);
List.of(red0, red1, blue0).forEach(disk -> domain.connect(jbod, disk));
domain.powerOn();
domain.settle();

// The admin locks, loads, activates and unlocks both expanders, all by SMP.
System.out.println(admin.zone(zones -> zones
    .allow(red, red0, red1)
    .allow(blue, blue0)
    .password(password)
    .save()).await());
domain.settle();

System.out.println("\nWhat red discovers:\n" + red.topology());
red.write(red0, 0, new byte[512]).await();

System.out.println("\nWhat blue is refused:");
try {
  blue.read(red0, 0, 1).await();
  throw new AssertionError("blue has read a disk of red");
} catch (OperationFailedException failure) {
  System.out.println(failure.getMessage());
}
System.out.println(domain.reachability(blue, red0));
System.out.println("Disabling the phy of red0: "
    + blue.smp(jbod, Smp.phyControl(4, PhyOperation.DISABLE)).await().result());
System.out.println("Locking without the password: "
    + blue.smp(jbod, ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ZERO)).await().result());

// The zoning was saved, so it is back after a loss of power.
fabric.powerOff();
jbod.powerOff();
domain.powerOn();
domain.settle();
System.out.println("\nAfter a power cycle, blue sees blue0: " + blue.sees(blue0)
    + ", and red0: " + blue.sees(red0));
