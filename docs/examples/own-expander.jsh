// Expander firmware that staggers spin-up, disables a phy with too many errors, and has a vendor
// function that names such phys. Discovery, zoning and the standard functions stay the built-in ones.

class OwnFirmware extends ExpanderFirmware {
  static final SmpFunction REPORT_FAILED_PHYS = SmpFunction.of(0x40);

  final ExpanderChip chip;
  final Mailbox<ChipPhy> newDisks;
  final Set<Integer> failed = new TreeSet<>();

  OwnFirmware(ExpanderChip chip, ExpanderFirmware builtIn) {
    super(builtIn);
    this.chip = chip;
    this.newDisks = chip.scheduler().mailbox("disks that wait to spin up");
  }

  public void start() {
    super.start();
    for (ChipPhy phy : chip.phys()) {
      phy.setEnablesSpinUp(false);
      phy.onThreshold(PhyEventSource.INVALID_DWORD, 20, () -> fail(phy));
    }
    chip.scheduler().start("spin-up", () -> {
      while (true) {                                          // one disk every 2 s
        newDisks.take().setEnablesSpinUp(true);
        chip.scheduler().sleep(Duration.ofSeconds(2));
      }
    });
  }

  public void linkUp(int phy, LinkPartner partner) {
    super.linkUp(phy, partner);
    if (partner.targets().contains(Protocol.SSP)) {
      chip.phy(phy).setEnablesSpinUp(false);                  // it may be another disk than before
      newDisks.put(chip.phy(phy));
    }
  }

  void fail(ChipPhy phy) {
    chip.note(() -> phy + " has too many errors");
    failed.add(phy.identifier());
    phy.disable();
  }

  public Pending<byte[]> smp(SmpExchange exchange) {
    if (exchange.function() != REPORT_FAILED_PHYS) {
      return super.smp(exchange);
    }
    byte[] flags = new byte[chip.phys().size()];
    failed.forEach(phy -> flags[phy] = 1);
    return chip.scheduler().completed(exchange.accept(flags));
  }
}

Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 1);
Expander jbod = domain.addExpander("jbod", 4, options -> options.firmware(OwnFirmware::new));
domain.connect(host, jbod);
List<SasDisk> disks = IntStream.range(0, 3).mapToObj(number -> domain.addSasDisk("disk" + number)).toList();
List<Cable> cables = disks.stream().map(disk -> domain.connect(jbod, disk)).toList();
domain.powerOn();

for (int spinning = 1; spinning <= 3; spinning++) {
  domain.runFor(Duration.ofSeconds(1));
  assert disks.stream().filter(disk -> disk.readyLed() == ReadyLed.ON).count() == spinning;
  System.out.println("after " + domain.now().toSeconds() + " s, " + spinning + " of 3 disks spin");
  domain.runFor(Duration.ofSeconds(1));
}

cables.get(1).setBitErrorRate(1e-7);
domain.runFor(Duration.ofSeconds(1));
assert !host.sees(disks.get(1)) && host.sees(disks.get(2));

byte[] response = host.smp(jbod, new byte[] {0x40, 0x40, 0, 0}).await();
assert Arrays.equals(response, new byte[] {0x41, 0x40, 0, 1, 0, 0, 1, 0});
System.out.println("phy 2 is " + host.smp(jbod, Smp.discover(2)).await().negotiatedLogicalLinkRate());
domain.close();
