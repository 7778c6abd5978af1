package org.sassim.testkit.trace;

import org.sassim.domain.Phy;
import org.sassim.phy.trace.TraceEvent;

/** A logical phy, or with {@link #NO_PHY} a whole device. */
record Place(String device, int phy, int logicalLink) {
  static final int NO_PHY = -1;

  static Place of(TraceEvent event) {
    return new Place(event.device(), event.phy().orElse(NO_PHY), event.logicalLink());
  }

  static Place of(TraceMark mark) {
    return new Place(mark.device(), mark.phy().orElse(NO_PHY), 0);
  }

  static Place of(Phy phy, int logicalLink) {
    return new Place(phy.device().name(), phy.identifier(), logicalLink);
  }

  /** The first logical link, which stands for the phy. */
  Place physical() {
    return new Place(device, phy, 0);
  }

  @Override
  public String toString() {
    return device
        + (phy == NO_PHY ? "" : " phy " + phy)
        + (logicalLink == 0 ? "" : " link " + logicalLink);
  }
}
