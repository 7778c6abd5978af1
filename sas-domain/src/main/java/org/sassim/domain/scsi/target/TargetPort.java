package org.sassim.domain.scsi.target;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.ssp.target.StTfr;
import org.sassim.transport.ssp.target.TargetApplication;
import org.sassim.transport.ssp.target.TargetCommand;
import org.sassim.transport.ssp.target.TargetSettings;
import org.sassim.transport.ssp.target.TargetTask;

/** One SSP target port, narrow or wide, with the layers beneath its task router. */
public final class TargetPort {
  private final ScsiTarget target;
  private final int index;
  private final SasPorts layer;
  private final StTfr transport;
  private final List<TargetPhy> phys = new ArrayList<>(1);

  /** Null until the first Broadcast, since those are off by default. */
  private @Nullable EventAnnouncer announcer;

  TargetPort(ScsiTarget target, int index, Site site, SasPorts layer) {
    Events events = new Events();
    this.target = target;
    this.index = index;
    this.layer = layer;
    layer.addListener(events);
    this.transport = StTfr.attach(site, layer, events);
  }

  /** The port layer, to which the builder adds phys and then names them by {@link #adopt}. */
  public SasPorts layer() {
    return layer;
  }

  public void adopt(PhyLink phy) {
    phys.add(target.phyPages().add(sasAddress(), phy));
  }

  public List<TargetPhy> phys() {
    return phys;
  }

  public SasAddress sasAddress() {
    return layer.sasAddress();
  }

  /** The relative target port identifier, which starts at 1. */
  public int relativeIdentifier() {
    return index + 1;
  }

  void configure(TargetSettings settings) {
    transport.configure(settings);
  }

  void announceEvent() {
    if (announcer == null) {
      boolean onEveryLink = target.options().broadcastsOnEveryLink();
      announcer = new EventAnnouncer(target.siteOfPort(index), layer, onEveryLink);
    }
    announcer.announce(phys);
  }

  void powerOff() {
    if (announcer != null) {
      announcer.powerOff();
    }
    transport.powerOff();
    layer.powerOff();
  }

  private final class Events implements SasPorts.Listener, TargetApplication {
    @Override
    public void linkChanged(PhyLink phy) {
      target.phyPages().changed();
      if (announcer != null) {
        announcer.sendOnLinkedPhys();
      }
    }

    @Override
    public void enableSpinup() {
      target.enableSpinup();
    }

    @Override
    public void scsiCommandReceived(TargetCommand command) {
      target.route(new Nexus(command.initiator(), index), command);
    }

    @Override
    public void taskManagementRequestReceived(TargetTask task) {
      target.route(new Nexus(task.initiator(), index), task);
    }

    /** A device that has stopped answering must not even refuse a function for an unknown LUN. */
    @Override
    public boolean isUnknown(Lun lun) {
      return target.find(lun) == null && !target.isFailing();
    }

    @Override
    public boolean transportLayerRetries(Lun lun) {
      Unit unit = target.find(lun);
      return unit != null && unit.pages().transportLayerRetries();
    }

    @Override
    public void tagsOverlapped(SasAddress initiator) {
      Nexus nexus = new Nexus(initiator, index);
      target.abort(task -> task.nexus().equals(nexus));
    }

    @Override
    public void nexusLoss(SasAddress initiator) {
      target.nexusLost(new Nexus(initiator, index));
    }

    @Override
    public void transportReset() {
      target.hardReset();
    }

    @Override
    public void powerLossExpected() {
      target.powerLossExpected();
    }
  }
}
