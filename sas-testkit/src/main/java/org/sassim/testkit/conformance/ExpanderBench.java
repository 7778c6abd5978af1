package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HexFormat;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyControlRequest;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** The expander under test, between a host and two disks. Requests are literal frames. */
final class ExpanderBench {
  static final int PHYS = 12;
  static final int HOST_PHY = 0;
  static final int DISK_PHY = 4;
  static final int SLOW_DISK_PHY = 5;
  static final int EMPTY_PHY = 6;

  /** The largest ALLOCATED RESPONSE LENGTH. */
  static final int ALL = 0xFF;

  final Domain domain;
  final Initiator host;
  final Expander expander;
  final SasDisk disk;
  final SasDisk slowDisk;
  final Cable diskCable;
  final ReportGeneralResponse general;

  private ExpanderBench(Domain domain, Consumer<ExpanderOptions> firmware) {
    this.domain = domain;
    host = domain.addInitiator("host", 1);
    expander = domain.addExpander("expander", PHYS, firmware);
    disk = domain.addSasDisk("disk");
    slowDisk = domain.addSasDisk("slow-disk", options -> options.maxRate(LinkRate.G1));
    domain.connect(host.phy(0), expander.phy(HOST_PHY));
    diskCable = domain.connect(expander.phy(DISK_PHY), disk.phy(1));
    domain.connect(expander.phy(SLOW_DISK_PHY), slowDisk.phy(0));
    bringUp();
    ReportGeneralResponse legacy = host.smp(expander, Smp.reportGeneral().legacy()).await();
    general = legacy.longResponse() ? host.smp(expander, Smp.reportGeneral()).await() : legacy;
  }

  static Cases<ExpanderBench> cases(Consumer<ExpanderOptions> firmware) {
    return new Cases<>((domain, checker) -> new ExpanderBench(domain, firmware));
  }

  void bringUp() {
    domain.powerOn();
    domain.settle();
  }

  void assumeSas2() {
    assumeTrue(general.longResponse(), "the expander does not set LONG RESPONSE");
  }

  /** Sends the request in the form that the expander claims to understand. */
  <R extends SmpResponse> R send(SmpRequest<R> request) {
    return host.smp(expander, general.longResponse() ? request : request.legacy()).await();
  }

  byte[] send(byte[] frame) {
    return host.smp(expander, frame).await();
  }

  DiscoverResponse discover(int phy) {
    return send(Smp.discover(phy));
  }

  int changeCount() {
    return send(Smp.reportGeneral()).expanderChangeCount();
  }

  void control(PhyControlRequest request) {
    send(request).checkAccepted();
  }

  void expect(SmpResult result, byte[] request) {
    byte[] response = send(request);
    assertThat(SmpResult.of(response[2] & 0xFF))
        .as("the result for %s", HexFormat.ofDelimiter(" ").formatHex(request))
        .isEqualTo(result);
  }

  /** A frame of zeros after its header. */
  static byte[] frame(int function, int allocatedLength, int requestLength, int dwords) {
    byte[] frame = new byte[Integer.BYTES * (1 + dwords)];
    frame[0] = 0x40;
    frame[1] = (byte) function;
    frame[2] = (byte) allocatedLength;
    frame[3] = (byte) requestLength;
    return frame;
  }

  static byte[] with(byte[] frame, int index, int value) {
    byte[] changed = frame.clone();
    changed[index] = (byte) value;
    return changed;
  }
}
