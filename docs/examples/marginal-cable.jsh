// One lane of an expansion cable is marginal in one direction. Several disks behind it seem to be
// at fault, and only the error counters tell the cause.
// Run with: ./sas docs/examples/marginal-cable.jsh

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Expander head = domain.addExpander("head", 8);
Expander shelf = domain.addExpander("shelf", 12, options -> options.subtractive(0, 1, 2, 3));
domain.connect(host, head, 4);
Cable expansion = domain.connect(head, shelf, 4);

List<SasDisk> disks = new ArrayList<>();
for (int bay = 0; bay < 8; bay++) {
  disks.add(domain.addSasDisk("disk" + bay));
  domain.connect(shelf, disks.get(bay));
}
domain.powerOn();
domain.settle();

expansion.lane(2).from(shelf).setBitErrorRate(2e-6);

// The reads succeed, because each frame that gets a NAK is sent again.
for (int round = 0; round < 10; round++) {
  disks.stream().map(disk -> host.read(disk, 0, 512)).toList().forEach(Pending::await);
}
for (SasDisk disk : disks) {
  System.out.println(disk + ": " + disk.phy(0).count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR)
      + " frames were not acknowledged");
}

// Ask every phy for its error log, as an administrator would. An expander passes an invalid
// dword on as ERROR, so only the phy at the end of the bad lane counts any.
List<Phy> suspects = new ArrayList<>();
for (Expander expander : List.of(head, shelf)) {
  for (Phy phy : expander.phys()) {
    ReportPhyErrorLogResponse log = host.smp(expander, Smp.reportPhyErrorLog(phy.identifier())).await();
    if (log.invalidDwordCount() > 0) {
      suspects.add(phy);
      System.out.println(phy + ": " + log.invalidDwordCount() + " invalid dwords, "
          + log.runningDisparityErrorCount() + " disparity errors");
    }
  }
}
if (!suspects.equals(List.of(head.phy(6)))) {
  throw new AssertionError("the counters point at " + suspects);
}

int bad = suspects.get(0).identifier();
DiscoverResponse lane = host.smp(head, Smp.discover(bad)).await();
System.out.println("The bad lane runs from phy " + lane.attachedPhyIdentifier() + " of "
    + lane.attachedSasAddress() + " to head phy " + bad + ".");

// The port goes on with its other three lanes.
host.smp(head, Smp.phyControl(bad, PhyOperation.DISABLE)).await();
domain.settle();
System.out.println("With it disabled, the host sees every disk: " + disks.stream().allMatch(host::sees));
