// One host hard-resets a disk, and the Broadcast (Change) sends another host discovering.
// If that host takes the resetting phy for an empty one, its RAID loses a healthy disk.

String resetWhileAnotherDiscovers(Consumer<ExpanderOptions> kind) {
  Domain domain = Domain.create();
  Initiator resetter = domain.addInitiator("resetter", 1);
  Initiator raid = domain.addInitiator("raid", 1);
  Expander jbod = domain.addExpander("jbod", 4, kind);
  SasDisk disk = domain.addSasDisk("disk0");
  domain.connect(resetter, jbod);
  domain.connect(raid, jbod);
  domain.connect(jbod.phy(2), disk.phy(0));
  domain.powerOn();
  domain.settle();

  // Expanders of every age understand the legacy form of a request.
  resetter.smp(jbod, Smp.phyControl(2, PhyOperation.HARD_RESET).legacy()).await().checkAccepted();

  Duration step = Duration.ofNanos(100_000);
  Duration missing = Duration.ZERO;
  for (int i = 0; i < 2_000; i++) {
    domain.runFor(step);
    if (!raid.sees(disk)) {
      missing = missing.plus(step);
    }
  }
  return missing.isZero()
      ? "keeps the disk"
      : String.format(Locale.ROOT, "drops the disk for %.1f ms", missing.toNanos() / 1e6);
}

System.out.println("SAS-1.1 expander:   the RAID host "
    + resetWhileAnotherDiscovers(options -> options.sas11()));
System.out.println("with PHY BUSY:      the RAID host "
    + resetWhileAnotherDiscovers(options -> options.sas11().phyBusy(Duration.ofMillis(100))));
System.out.println("RESET_IN_PROGRESS:  the RAID host "
    + resetWhileAnotherDiscovers(options -> {}));
