package org.sassim.expander.firmware;

import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.LinkPartner;

/** Lets the attached SAS disks spin up in groups, in the order of their phys, round and round. */
public final class StaggeredSpinUp {
  /** The links have had the time to come up by then. */
  private static final Duration FIRST_TURN = Duration.ofMillis(10);

  private final ExpanderChip chip;
  private final FirmwareSettings.Stagger stagger;
  private final Duration firstTurn;
  private final Map<Integer, SasAddress> disksByPhy = new TreeMap<>();

  public StaggeredSpinUp(ExpanderChip chip, FirmwareSettings.Stagger stagger) {
    this.chip = chip;
    this.stagger = stagger;
    firstTurn = chip.scheduler().now().plus(FIRST_TURN);
  }

  public void start() {
    chip.phys().forEach(phy -> phy.setEnablesSpinUp(false));
  }

  public void linkUp(int phy, LinkPartner partner) {
    if (partner.targets().contains(Protocol.SSP) && !chip.phy(phy).isVirtual()) {
      disksByPhy.put(phy, partner.sasAddress());
      dealTurns();
    }
  }

  public void linkDown(int phy) {
    if (disksByPhy.remove(phy) != null) {
      chip.phy(phy).setEnablesSpinUp(false);
      dealTurns();
    }
  }

  /** A wide port has one turn, on its first lane. */
  private void dealTurns() {
    Map<SasAddress, ChipPhy> firstLanes = new LinkedHashMap<>();
    disksByPhy.forEach(
        (phy, disk) -> {
          chip.phy(phy).setEnablesSpinUp(false);
          firstLanes.putIfAbsent(disk, chip.phy(phy));
        });
    List<List<ChipPhy>> groups = Lists.partition(List.copyOf(firstLanes.values()), stagger.disks());
    Duration round = stagger.interval().multipliedBy(groups.size());
    Duration turn = firstTurn;
    for (List<ChipPhy> group : groups) {
      for (ChipPhy phy : group) {
        phy.repeatEnableSpinUp(turn, round);
      }
      turn = turn.plus(stagger.interval());
    }
  }
}
