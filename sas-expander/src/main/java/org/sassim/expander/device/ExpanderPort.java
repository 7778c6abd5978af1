package org.sassim.expander.device;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;

/** The phys that are attached to one SAS address (4.6.2). It exists while one of them is. */
public final class ExpanderPort {
  private final SasAddress attachedAddress;
  private final boolean attachedToExpander;
  private final List<ExpanderPhy> phys = new ArrayList<>();
  private ImmutableSet<Integer> phyIdentifiers = ImmutableSet.of();

  final PortBroadcasts broadcasts;

  ExpanderPort(IdentifyFrame attached) {
    this.attachedAddress = attached.sasAddress();
    this.attachedToExpander = attached.deviceType().isExpander();
    this.broadcasts =
        new PortBroadcasts(
            attachedToExpander || !attached.initiators().isEmpty()
                ? PortBroadcasts.SPACING
                : PortBroadcasts.SPACING_FOR_TARGETS);
  }

  public SasAddress attachedAddress() {
    return attachedAddress;
  }

  public boolean attachedToExpander() {
    return attachedToExpander;
  }

  /** A live view of the phys, lowest first. */
  public List<ExpanderPhy> phys() {
    return Collections.unmodifiableList(phys);
  }

  public ImmutableSet<Integer> phyIdentifiers() {
    return phyIdentifiers;
  }

  void add(ExpanderPhy phy) {
    phys.add(phy);
    phys.sort(Comparator.comparingInt(ExpanderPhy::identifier));
    renumber();
  }

  void remove(ExpanderPhy phy) {
    phys.remove(phy);
    renumber();
  }

  /** Transmits on one idle logical phy, and returns whether there was one. */
  boolean transmitBroadcast(Primitive broadcast) {
    return phys.stream().anyMatch(phy -> phy.transmitBroadcast(broadcast));
  }

  private void renumber() {
    phyIdentifiers =
        phys.stream().map(ExpanderPhy::identifier).collect(ImmutableSet.toImmutableSet());
  }

  @Override
  public String toString() {
    return "port of phys " + phyIdentifiers + " to " + attachedAddress;
  }
}
