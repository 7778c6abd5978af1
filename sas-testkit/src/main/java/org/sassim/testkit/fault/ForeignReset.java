package org.sassim.testkit.fault;

import org.sassim.domain.Phy;
import org.sassim.domain.SataDisk;
import org.sassim.port.hardware.Route;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;

/** Another host resets a disk. The commands of all others vanish without a word. */
public final class ForeignReset extends GuestHost {
  public ForeignReset(Stage stage, Phy place) {
    super(stage, place);
  }

  @Override
  boolean act() {
    if (place.device() instanceof SataDisk) {
      return ask(Smp.phyControl(bay().identifier(), PhyOperation.HARD_RESET).legacy()).isPresent();
    }
    Route disk = Route.to(place.sasAddress());
    return outcomeOf(adapter().manage(disk, 1, TaskFunction.LOGICAL_UNIT_RESET, Lun.ZERO, 0))
        .isPresent();
  }

  @Override
  void undo() {}
}
