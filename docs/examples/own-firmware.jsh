// Firmware in C, from own-firmware.c, discovers a cascade and reads a block. Run it from the project's folder.

FirmwareProgram firmware = FirmwareProgram.compile(Path.of("docs/examples/own-firmware.c"));

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4, options -> options.driver(firmware.withArguments("--read")));
Expander near = domain.addExpander("near", 8);
Expander far = domain.addExpander("far", 8);
SasDisk disk = domain.addSasDisk("disk");
domain.connect(host, near, 4);
domain.connect(near, far, 2);
domain.connect(far, disk);
disk.medium().write(0, Arrays.copyOf("Hello from C".getBytes(), 512));

Trace notes = domain.trace(event -> event.toString().contains("block 0 begins"));
domain.powerOn();
domain.settle();

System.out.println(host.topology());
System.out.println(notes);
assert host.topology().equals(domain.topology());
assert notes.toString().contains("Hello from C");
domain.close();
