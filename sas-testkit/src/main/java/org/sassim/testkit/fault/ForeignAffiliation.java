package org.sassim.testkit.fault;

import java.time.Duration;
import org.sassim.domain.Phy;
import org.sassim.port.hardware.Route;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.transport.ata.AtaCommand;

/** Another host takes the affiliation with a SATA disk, by a hard reset if it must (7.17.5). */
public final class ForeignAffiliation extends GuestHost {
  private static final int TRIES = 40;
  private static final Duration PAUSE = Duration.ofMillis(2);

  private boolean holds;

  public ForeignAffiliation(Stage stage, Phy place) {
    super(stage, place);
  }

  @Override
  boolean act() {
    holds = command();
    if (!holds
        && ask(Smp.phyControl(bay().identifier(), PhyOperation.HARD_RESET).legacy()).isPresent()) {
      for (int tries = 0; tries < TRIES && !holds; tries++) {
        scheduler.sleep(PAUSE);
        holds = command();
      }
    }
    return holds;
  }

  /** A link reset by the disk ends an affiliation that the guest may hold and cannot clear. */
  @Override
  void undo() {
    boolean cleared =
        holds
            && ask(Smp.phyControl(bay().identifier(), PhyOperation.CLEAR_AFFILIATION).legacy())
                .isPresent();
    if (!cleared) {
      bay().peer().filter(disk -> disk.device().isPowered()).ifPresent(Phy::linkReset);
    }
  }

  /**
   * Takes the affiliation by a command to whatever is in the bay now. It does not follow a disk
   * that has moved, since only this bay's affiliation is cleared afterwards.
   */
  private boolean command() {
    return bay()
        .peer()
        .map(disk -> Route.to(disk.sasAddress()))
        .flatMap(bridge -> outcomeOf(adapter().ata(bridge, AtaCommand.checkPowerMode())))
        .isPresent();
  }
}
