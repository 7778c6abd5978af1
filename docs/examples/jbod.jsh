// Two hosts and a shelf of disks, for smp_utils, sg3_utils and sdparm to work on.
// Run with: ./sas tools docs/examples/jbod.jsh -- bash
// and try:  smp_discover $SAS_DEV/host/jbod
//           sg_ses --join $SAS_DEV/host/jbod
//           sg_logs --page=0x18 $SAS_DEV/host/disk0
//           sg_sat_identify $SAS_DEV/host/sata0

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Initiator backup = domain.addInitiator("backup", 2);

// Phys 0 to 5 lead to the hosts, 6 to 11 to slots, and 12 to the enclosure services.
Expander jbod = domain.addExpander("jbod", 13, options -> options.enclosure(6, 7, 8, 9, 10, 11));
domain.connect(host, jbod, 4);
domain.connect(backup, jbod, 2);
for (int slot = 0; slot < 4; slot++) {
  domain.connect(jbod, domain.addSasDisk("disk" + slot));
}
domain.connect(jbod, domain.addSataDisk("sata0"));

domain.powerOn();
domain.settle();
System.out.println("Devices: " + domain.devices());
