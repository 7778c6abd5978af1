package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SasDiskOptions;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;

/** Two hosts and a disk: {@code host} on port 0 through an expander, {@code other} on port 1. */
final class DiskRig {
  static final ScsiRequest TEST_UNIT_READY = ScsiRequest.testUnitReady();
  static final ScsiRequest REQUEST_SENSE = ScsiRequest.requestSense();
  private static final HexFormat HEX = HexFormat.of();

  final Domain domain = CheckedDomains.create();
  final Initiator host =
      domain.addInitiator("host", 1, options -> options.sasAddress(0x5000000000000A00L));
  final Initiator other =
      domain.addInitiator("other", 1, options -> options.sasAddress(0x5000000000000B00L));
  final Expander jbod =
      domain.addExpander("jbod", 4, options -> options.sasAddress(0x5000000000000E00L));
  final SasDisk disk;
  final Cable diskCable;
  final Cable hostCable;
  final Cable otherCable;

  /** A settled domain in which no host has sent a command yet. */
  DiskRig(Consumer<SasDiskOptions> choices) {
    disk =
        domain.addSasDisk(
            "disk", options -> choices.accept(options.sasAddress(0x5000000000000D00L)));
    hostCable = domain.connect(host, jbod);
    diskCable = domain.connect(jbod, disk);
    otherCable = domain.connect(other.phy(0), disk.phy(disk.phys().size() / 2));
    domain.powerOn();
    domain.settle();
  }

  static DiskRig ready() {
    return ready(options -> {});
  }

  /** The same after both hosts have taken the unit attention of power on from LUN 0. */
  static DiskRig ready(Consumer<SasDiskOptions> choices) {
    DiskRig rig = new DiskRig(choices);
    rig.run(TEST_UNIT_READY);
    rig.runOther(TEST_UNIT_READY);
    return rig;
  }

  static byte[] hex(String digits) {
    return HEX.parseHex(digits.replaceAll("\\s", ""));
  }

  static ScsiRequest cdb(String digits) {
    return ScsiRequest.of(hex(digits));
  }

  /** The status, or for CHECK CONDITION the sense key, code and qualifier, such as 05/24/00. */
  static String outcome(ScsiResult result) {
    return result.status() == ScsiStatus.CHECK_CONDITION
        ? codes(result.sense())
        : result.status().toString();
  }

  static String codes(Sense sense) {
    return "%02X/%02X/%02X"
        .formatted(sense.key().code(), sense.additionalCode() >> 8, sense.additionalCode() & 0xFF);
  }

  Pending<ScsiResult> send(ScsiRequest request) {
    return host.scsi(disk.port(0), request);
  }

  Pending<ScsiResult> sendOther(ScsiRequest request) {
    return other.scsi(disk.port(1), request);
  }

  String run(ScsiRequest request) {
    return outcome(send(request).await());
  }

  String run(String cdb) {
    return run(cdb(cdb));
  }

  String run(String cdb, String dataOut) {
    return run(cdb(cdb).withDataOut(hex(dataOut)));
  }

  String runOther(ScsiRequest request) {
    return outcome(sendOther(request).await());
  }

  /** What REQUEST SENSE reports. */
  Sense condition() {
    return Sense.of(send(REQUEST_SENSE).await().data());
  }

  void powerCycle() {
    disk.powerOff();
    disk.powerOn();
    domain.settle();
    assertThat(run(TEST_UNIT_READY)).isEqualTo("06/29/01");
  }

  /** The read data of a command that must succeed. */
  byte[] data(String cdb) {
    ScsiResult result = send(cdb(cdb).withDataIn(1 << 18)).await();
    assertThat(outcome(result)).isEqualTo("GOOD");
    return result.data();
  }

  /** MODE SELECT (10) of pages, without saving them. */
  String select(String pages) {
    return select(pages, false);
  }

  String select(String pages, boolean save) {
    String list = "0000000000000000" + pages;
    return run("55 %s 0000000000 %04X 00".formatted(save ? "11" : "10", hex(list).length), list);
  }
}
