package org.sassim.testkit.fault;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Phy;
import org.sassim.testkit.wire.Jammer;

/** A jammer on all that a device sends into a cable. */
public final class Jam implements Effect {
  private final Stage stage;
  private final Phy place;
  private final Consumer<Jammer> arm;
  private @Nullable Jammer jammer;

  public Jam(Stage stage, Phy place, Consumer<Jammer> arm) {
    this.stage = stage;
    this.place = place;
    this.arm = arm;
  }

  @Override
  public void begin() {
    jammer = stage.cableOf(place).map(cable -> Jammer.on(cable.from(place.device()))).orElse(null);
    if (jammer != null) {
      arm.accept(jammer);
    }
  }

  @Override
  public void mend() {
    if (jammer != null) {
      jammer.close();
    }
  }

  @Override
  public boolean hasStruck() {
    return jammer != null && !jammer.log().isEmpty();
  }
}
