package org.sassim.domain.scsi.target;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.port.SasPorts;

/**
 * Sends Broadcast (Asynchronous Event) from the phys that share a target port's address: once to
 * each attached port (4.1.13), or on every link. A phy without a link, as after a hard reset, has
 * its turn when the link is back.
 */
final class EventAnnouncer {
  private final SasPorts ports;
  private final boolean onEveryLink;
  private final Timer turn;
  private final Set<PhyLink> waiting = new LinkedHashSet<>();
  private final Set<SasAddress> told = new LinkedHashSet<>();

  EventAnnouncer(Site site, SasPorts ports, boolean onEveryLink) {
    this.ports = ports;
    this.onEveryLink = onEveryLink;
    this.turn = site.timer("its turn to announce an event", this::sendOnLinkedPhys);
  }

  /**
   * Sends after the present event. By then a phy that the event has reset shows its link as down,
   * and keeps its Broadcast for later.
   */
  void announce(List<TargetPhy> phys) {
    phys.forEach(phy -> waiting.add(phy.link()));
    told.clear();
    turn.trigger();
  }

  void sendOnLinkedPhys() {
    for (PhyLink phy : List.copyOf(waiting)) {
      if (phy.attached().isPresent()) {
        waiting.remove(phy);
        if (told.add(phy.lastAttachedAddress()) || onEveryLink) {
          ports.transmitBroadcast(Primitive.BROADCAST_ASYNCHRONOUS_EVENT, phy);
        }
      }
    }
  }

  void powerOff() {
    waiting.clear();
  }
}
