package org.sassim.testkit.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.SataDiskOptions;

/** A host, an expander and some disks, settled. */
final class Rig {
  final Domain domain = Domain.create();
  final Initiator host;
  final Expander jbod = domain.addExpander("jbod", 16);
  final Cable uplink;
  final List<Disk> disks = new ArrayList<>();

  Rig(int lanes, Consumer<InitiatorOptions> options) {
    host = domain.addInitiator("host", 4, options);
    uplink = domain.connect(host, jbod, lanes);
    domain.powerOn();
  }

  Rig(int lanes) {
    this(lanes, options -> {});
  }

  static Duration millis(long count) {
    return Duration.ofMillis(count);
  }

  /** Adds disks whose media take no time. */
  Rig sas(int count) {
    return sas(count, options -> {});
  }

  Rig sas(int count, Consumer<SasDiskOptions> options) {
    for (int added = 0; added < count; added++) {
      add(domain.addSasDisk("disk" + disks.size(), options));
    }
    return this;
  }

  Rig sata(Consumer<SataDiskOptions> options) {
    add(domain.addSataDisk("disk" + disks.size(), options));
    return this;
  }

  Disk disk() {
    return disks.get(0);
  }

  Cable cableOf(int disk) {
    return disks.get(disk).phy(0).cable().orElseThrow();
  }

  LoadReport run(Load load, long millis) {
    return load.on(host, disks).runFor(millis(millis));
  }

  private void add(Disk disk) {
    domain.connect(jbod, disk);
    domain.settle();
    disks.add(disk);
  }
}
