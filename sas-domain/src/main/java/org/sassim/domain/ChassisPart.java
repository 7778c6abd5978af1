package org.sassim.domain;

import org.sassim.domain.backplane.PartState;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.phy.trace.Layer;

/** A slot, a power supply, a fan, a temperature sensor or a connector of a {@link Chassis}. */
public final class ChassisPart {
  private final Domain domain;
  private final PartState state;

  ChassisPart(Domain domain, PartState state) {
    this.domain = domain;
    this.state = state;
  }

  /** Makes the part fail, or mends it. The enclosure senses that, and a Broadcast (SES) follows. */
  public void setFailed(boolean failed) {
    domain.simulation().checkCaller();
    state.setFailed(failed);
    Device.noteFault(
        domain.simulation().site("the domain"),
        Layer.APPLICATION,
        failed,
        () -> state + (failed ? " fails" : " works"));
  }

  /** Whether its locate indicator is on. */
  public boolean isLocating() {
    return state.isOn(EnclosurePart.Output.LOCATE);
  }

  /** Whether its fault indicator is on, because a host asked or a fault is sensed. */
  public boolean showsFault() {
    return state.showsFault();
  }

  @Override
  public String toString() {
    return state.toString();
  }
}
