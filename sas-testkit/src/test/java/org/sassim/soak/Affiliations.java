package org.sassim.soak;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.link.SasAddress;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;

/** Finds out by SMP who holds a SATA disk, and takes it from an owner that cannot reach it. */
final class Affiliations {
  private final Rig rig;

  Affiliations(Rig rig) {
    this.rig = rig;
  }

  /** Empty if nobody holds the bay, or now that its owner proved to be none of the candidates. */
  Optional<SasAddress> ownerAmong(Collection<SasAddress> candidates, Initiator asker, Phy bay) {
    Optional<SasAddress> owner =
        asker
            .smp(bay.device(), Smp.reportPhySata(bay.identifier()).legacy())
            .await()
            .affiliatedInitiator();
    if (owner.isEmpty() || candidates.contains(owner.get())) {
      return owner;
    }
    rig.story.excuse(Excuse.ABANDONED_AFFILIATION, owner.get() + " holds " + bay);
    asker
        .smp(bay.device(), Smp.phyControl(bay.identifier(), PhyOperation.HARD_RESET).legacy())
        .await();
    rig.domain.settle();
    return Optional.empty();
  }

  /** Only the owner's LINK RESET ends a spin-up hold (10.4.3.28). */
  void releaseAbandonedHolds(Zoning zoning) {
    ListMultimap<Phy, Sight> watchers = LinkedListMultimap.create();
    Sight.ofAllHosts(rig, zoning)
        .forEach(sight -> sight.inSpinUpHold.forEach(bay -> watchers.put(bay, sight)));
    for (Phy bay : watchers.keySet()) {
      List<Sight> sights = watchers.get(bay);
      ownerAmong(Lists.transform(sights, sight -> sight.address), sights.get(0).host, bay);
    }
  }
}
