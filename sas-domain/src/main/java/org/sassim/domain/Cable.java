package org.sassim.domain;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.sassim.domain.access.Call;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.kernel.Detail.Cabling.Change;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** A cable of one or more lanes between two devices. It starts plugged in, and 1 m long. */
public final class Cable extends Wires {
  /** The last call of each setter, by its name. */
  final Map<String, Call> settings = new TreeMap<>();

  Cable(List<Phy> ends, List<Phy> otherEnds) {
    super(join(ends, otherEnds));
    takePhys();
  }

  /** Pulls the cable. Its phys stay reserved for it. */
  public void unplug() {
    eachLink(PhysicalLink::unplug);
    note(Change.UNPLUGGED);
    tellEnds();
  }

  /** Plugs the cable in again. The phys notice at their next hot-plug retry. */
  public void plug() {
    eachLink(PhysicalLink::plug);
    note(Change.PLUGGED);
    tellEnds();
  }

  /** Whether the cable is plugged in. */
  public boolean isPlugged() {
    return wires.get(0).link().isPlugged();
  }

  /**
   * Pulls the cable for good, and frees its phys for others. Another cable makes contact there no
   * sooner than 2 ms later, so it always begins with a link reset.
   */
  public void remove() {
    eachLink(PhysicalLink::remove);
    leavePhys();
  }

  /** Sets the length in meters, up to 100. Each delays the signal by 5 ns. */
  public void setLength(double meters) {
    eachLink(link -> link.setLength(meters));
    settings.put("setLength", Call.of("setLength", meters));
  }

  /**
   * Whether every dword of every frame and primitive sequence is scrambled, encoded as 8b10b,
   * decoded and seen by SP_DWS, where otherwise only those near a fault are. This is far slower.
   * Long stretches of idle dwords are still skipped, and the receiver and the timing are those of
   * any cable, so it is no independent check of them.
   */
  public void setBitExact(boolean bitExact) {
    eachLink(link -> link.setBitExact(bitExact));
    settings.put("setBitExact", Call.of("setBitExact", bitExact));
  }

  @Override
  public String toString() {
    int lanes = wires.size() / 2;
    return (lanes == 1 ? "cable" : "x" + lanes + " cable") + " from " + wires.get(0);
  }

  /** Frees the phys for a while. To its owner the cable is as it was, but makes no contact. */
  void setAside() {
    eachLink(PhysicalLink::setAside);
    leavePhys();
  }

  /** Undoes {@link #setAside}, unless the cable was removed or its phys were taken since. */
  void putBack() {
    if (wires.stream().allMatch(wire -> wire.from().isFree() && !wire.link().isRemoved())) {
      eachLink(PhysicalLink::install);
      takePhys();
    }
  }

  private void takePhys() {
    note(Change.CONNECTED);
    wires.forEach(wire -> wire.from().setWire(this, wire));
    tellEnds();
  }

  private void leavePhys() {
    note(Change.REMOVED);
    wires.stream()
        .filter(wire -> wire.from().transmitsOn(wire))
        .forEach(wire -> wire.from().setWire(null, null));
    tellEnds();
  }

  private void note(Change change) {
    Phy first = wires.get(0).from();
    Site site = first.device().site();
    if (site.isTracing(Layer.PHY, TraceEvent.Kind.NOTE)) {
      List<Wire> lanes = wires.subList(0, wires.size() / 2);
      site.phy(first.identifier())
          .trace(
              Layer.PHY,
              TraceEvent.Kind.NOTE,
              new Detail.Cabling(
                  change,
                  lanes.stream().map(wire -> wire.from().identifier()).toList(),
                  wires.get(0).to().device().name(),
                  lanes.stream().map(wire -> wire.to().identifier()).toList()));
    }
  }

  private void tellEnds() {
    wires.forEach(wire -> wire.from().device().cablingChanged(wire.from()));
  }

  private void eachLink(Consumer<PhysicalLink> action) {
    List<Wire> oneDirection = wires.subList(0, wires.size() / 2);
    each(
        wire -> {
          if (oneDirection.contains(wire)) {
            action.accept(wire.installedLink());
          }
        });
  }

  /** One direction of every lane, and then the other. */
  private static ImmutableList<Wire> join(List<Phy> ends, List<Phy> otherEnds) {
    ImmutableList.Builder<Wire> out = ImmutableList.builder();
    ImmutableList.Builder<Wire> back = ImmutableList.builder();
    for (int lane = 0; lane < ends.size(); lane++) {
      Phy one = ends.get(lane);
      Phy other = otherEnds.get(lane);
      PhysicalLink link = new PhysicalLink(one.connector(), other.connector());
      out.add(new Wire(lane, one, other, link));
      back.add(new Wire(lane, other, one, link));
    }
    return out.addAll(back.build()).build();
  }
}
