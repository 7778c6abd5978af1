package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.ReportPhySataResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;

/** Two hosts, an expander and a SATA disk on its phy 2, under the protocol checker. */
final class Rack {
  static final int PHY = 2;

  final Domain domain = Domain.create();
  final ProtocolChecker checker = ProtocolChecker.watch(domain);
  Consumer<InitiatorOptions> hostOptions = options -> {};
  Consumer<ExpanderOptions> expanderOptions = options -> {};
  Consumer<SataDiskOptions> diskOptions = options -> {};
  Initiator red;
  Initiator blue;
  Expander jbod;
  SataDisk disk;
  Cable redCable;
  Cable diskCable;

  static byte[] pattern(int blocks) {
    byte[] data = new byte[blocks * 512];
    new Random(blocks).nextBytes(data);
    return data;
  }

  void cable() {
    red = domain.addInitiator("red", 1, hostOptions);
    blue = domain.addInitiator("blue", 1, hostOptions);
    jbod = domain.addExpander("jbod", 6, expanderOptions);
    disk = domain.addSataDisk("sata", diskOptions);
    redCable = domain.connect(red, jbod);
    domain.connect(blue, jbod);
    diskCable = domain.connect(jbod, disk);
  }

  void start() {
    if (red == null) {
      cable();
    }
    domain.powerOn();
    domain.settle();
  }

  /** Runs a command for the red host until its connection has closed. */
  AtaResult ata(AtaCommand command) {
    AtaResult result = red.ata(disk, command).await();
    domain.settle();
    return result;
  }

  void roundTrip(Initiator host, int blocks) {
    host.write(disk, 7, pattern(blocks)).await();
    assertThat(host.read(disk, 7, blocks).await()).isEqualTo(pattern(blocks));
    domain.settle();
  }

  ReportPhySataResponse bridge(Initiator host) {
    return host.smp(jbod, Smp.reportPhySata(PHY)).await();
  }

  DiscoverResponse discover() {
    return red.smp(jbod, Smp.discover(PHY)).await();
  }

  SmpResult control(Initiator host, PhyOperation operation) {
    SmpResult result = host.smp(jbod, Smp.phyControl(PHY, operation)).await().result();
    domain.settle();
    return result;
  }

  Trace wireAt(Phy phy) {
    return domain.trace(TraceFilter.WIRE.at(phy));
  }

  void verify() {
    domain.settle();
    checker.verify();
  }
}
