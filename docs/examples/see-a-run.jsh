// Records two hosts that share a zoned enclosure, with one bit flipped on a cable,
// and writes what happened to run.html. Open that in a browser.
// Run with: ./sas docs/examples/see-a-run.jsh

Domain domain = Domain.create();
Initiator red = domain.addInitiator("red", 2);
Initiator blue = domain.addInitiator("blue", 1);
Expander jbod = domain.addExpander("jbod", 8);
SasDisk disk0 = domain.addSasDisk("disk0");
SasDisk disk1 = domain.addSasDisk("disk1");
SasDisk disk2 = domain.addSasDisk("disk2", options -> options.maxRate(LinkRate.G2));
domain.connect(red, jbod, 2);
domain.connect(blue, jbod);
Cable marginal = domain.connect(jbod, disk0);
domain.connect(jbod, disk1);
domain.connect(jbod, disk2);
domain.powerOn();
domain.settle();
red.zone(zones -> zones.allow(red, disk0, disk1).allow(blue, disk2)).await();
domain.settle();

// The first command to a disk learns its block size. Leave those out of the picture.
List.of(red.read(disk0, 0, 1), red.read(disk1, 0, 1), blue.read(disk2, 0, 1)).forEach(Pending::await);
domain.settle();

Trace trace = domain.trace();
marginal.from(jbod).flip(BitAddress.inFrame(0).dword(100).bit(3));
red.write(disk0, 64, new byte[2048]);
red.read(disk1, 128, 8);
blue.read(disk2, 0, 4);
blue.read(disk0, 0, 1).onFailure(refused -> System.out.println(refused.getMessage()));
domain.settle();

TraceEvent damaged = trace.events(event -> event.frame().filter(frame -> !frame.isIntact()).isPresent()).get(0);
System.out.println(RunReport.of(trace));
System.out.println("Wrote " + TraceFiles.write(trace, Path.of("run.html"), List.of(TraceMark.at(damaged, "one bit flipped"))));
