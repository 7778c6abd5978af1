package org.sassim.soak;

import java.util.List;
import java.util.Optional;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Phy;
import org.sassim.link.SasAddress;

/** Consecutive phys of a device that take one cable. */
record Connector(Device device, int first, int width) {
  List<Phy> phys() {
    return device.phys().subList(first, first + width);
  }

  Phy phy() {
    return device.phy(first);
  }

  SasAddress address() {
    return phy().sasAddress();
  }

  Optional<Cable> cable() {
    return phy().cable();
  }

  /** The phys that its cable uses, which may be narrower. */
  List<Phy> lanes() {
    return phys().stream().filter(phy -> phy.peer().isPresent()).toList();
  }

  @Override
  public String toString() {
    return phy() + (width == 1 ? "" : " to " + (first + width - 1));
  }
}
