// Two cascaded shelves for Linux:  ./sas linux docs/examples/linux/shelves.jsh -- lsscsi -t

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Expander top = domain.addExpander("top", 13, options -> options.enclosure(8, 9, 10, 11));
Expander low = domain.addExpander("low", 9, options -> options.enclosure(4, 5, 6, 7));
domain.connect(host, top, 4);
domain.connect(top, low, 4);
domain.connect(top, domain.addSasDisk("disk0"));
domain.connect(top, domain.addSasDisk("disk1"));
domain.connect(low, domain.addSasDisk("disk2"));
domain.connect(low, domain.addSataDisk("sata0"));
domain.powerOn();
