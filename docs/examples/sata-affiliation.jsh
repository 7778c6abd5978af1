// Two hosts share one SATA disk. The first to use it keeps the affiliation, and shuts the other
// out. Run with: ./sas docs/examples/sata-affiliation.jsh

Domain domain = Domain.create();
Initiator red = domain.addInitiator("red", 1);
Initiator blue = domain.addInitiator("blue", 1);
Expander jbod = domain.addExpander("jbod", 4);
SataDisk sata = domain.addSataDisk("sata");
int slot = 3;

domain.connect(red, jbod);
domain.connect(blue, jbod);
domain.connect(jbod.phy(slot), sata.phy(0));
domain.powerOn();
domain.settle();
System.out.println(blue.topology());

void showOwner() {
  String owner = blue.smp(jbod, Smp.reportPhySata(slot)).await().affiliatedInitiator()
      .map(address -> address.equals(red.sasAddress()) ? "red" : "blue")
      .orElse("nobody");
  System.out.println("  REPORT PHY SATA: the affiliation belongs to " + owner);
}

void tryRead(Initiator host) {
  try {
    System.out.println(host + " reads \"" + new String(host.read(sata, 0, 1).await()).trim() + "\"");
  } catch (OperationFailedException failure) {
    System.out.println(failure.getMessage());
  }
  showOwner();
}

void control(Initiator host, PhyOperation operation) {
  SmpResult result = host.smp(jbod, Smp.phyControl(slot, operation)).await().result();
  System.out.println(host + " sends " + operation + ": " + result);
  domain.settle();
}

red.write(sata, 0, Arrays.copyOf("written by red".getBytes(), 512)).await();
tryRead(blue);

// Only the owner may clear an affiliation.
control(blue, PhyOperation.CLEAR_AFFILIATION);
control(red, PhyOperation.CLEAR_AFFILIATION);
tryRead(blue);

// Any host may take the disk by force, as one does whose partner has died.
control(red, PhyOperation.HARD_RESET);
tryRead(red);

// To share without either, give both hosts clearsAffiliations(), or the expander
// affiliations(2).
