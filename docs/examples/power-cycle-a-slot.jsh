// A disk of a 60-bay shelf hangs. The host cuts the power of its slot through SES.
Domain domain = Domain.create();
Initiator host = domain.addInitiator("host", 4);
Shelf shelf = Shapes.sixtyBayShelf(domain, "shelf");
domain.connect(host, shelf.expander(), 4);
domain.powerOn();
domain.settle();

Enclosure ses = shelf.expander().enclosure();
host.scsi(ses, ScsiRequest.testUnitReady()).await();  // takes the unit attention of power on

void setDeviceOff(int slot, boolean off) {
  int length = host.scsi(ses, ScsiRequest.receiveDiagnosticResults(0x02)).await().data().length;
  byte[] page = java.nio.ByteBuffer.allocate(length)
      .putInt(0x0200_0000 | (length - 4))                     // Enclosure Control
      .putInt(12 + 4 * slot, 0x8000_0000 | (off ? 0x10 : 0))  // SELECT and DEVICE OFF
      .array();
  host.scsi(ses, ScsiRequest.of(0x1D, 0x10, 0, length >> 8, length & 0xFF, 0).withDataOut(page)).await();
  domain.settle();
}

SasDisk disk = shelf.disk(42);
disk.stopAnswering(Cure.POWER_CYCLE);

setDeviceOff(42, true);
System.out.println("With DEVICE OFF, the host sees " + disk + ": " + host.sees(disk));
assert !host.sees(disk);

setDeviceOff(42, false);
System.out.println("Afterwards it reads " + host.read(disk, 0, 8).await().length + " bytes");
assert disk.isAnswering();
