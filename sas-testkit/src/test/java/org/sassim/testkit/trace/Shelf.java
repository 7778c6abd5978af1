package org.sassim.testkit.trace;

import org.sassim.domain.Cable;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.LinkRate;
import org.sassim.phy.trace.TraceEvent;

/** A host, an expander and two disks, with a trace of everything from power on. */
final class Shelf {
  /** What would end a script, a quoted label or a line, if a format let it. */
  static final String AWKWARD_NAME = "</script><b id=x>\"d\\N\" &amp; $end\n\u00e9\u4e2d $1";

  final Domain domain = Domain.create();
  final Initiator host = domain.addInitiator("host", 2);
  final Expander jbod = domain.addExpander("jbod", 6);
  final SasDisk disk;
  final SasDisk slowDisk = domain.addSasDisk("slow", options -> options.maxRate(LinkRate.G2));
  final Cable uplink = domain.connect(host, jbod, 2);
  final Cable slowCable;
  final Trace trace = domain.trace();

  /** Leaves the domain settled, and the host knowing the first disk's block size. */
  Shelf(String diskName) {
    disk = domain.addSasDisk(diskName);
    domain.connect(jbod, disk);
    slowCable = domain.connect(jbod, slowDisk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
    domain.settle();
  }

  /** Writes two DATA frames to the first disk, and returns the COMMAND as the host sent it. */
  TraceEvent write() {
    host.write(disk, 64, new byte[2_048]).await();
    domain.settle();
    return trace
        .events(event -> event.text().contains("WRITE (10)") && event.frame().isPresent())
        .get(0);
  }
}
