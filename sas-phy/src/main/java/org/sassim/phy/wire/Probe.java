package org.sassim.phy.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Trace;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * A protocol analyzer at one phy's connector. It is told of each run that leaves or will arrive,
 * and does nothing while nobody watches the wires. It changes nothing that a device can notice.
 */
public final class Probe {
  private final Site site;
  private final Trace trace;
  private TraceEvent.@Nullable Link link;

  /** For each logical link, its transmitting and then its receiving side; empty until watched. */
  private List<Tap> taps = List.of();

  private int wireWatches;

  public Probe(Site site) {
    this.site = site;
    this.trace = site.simulation().trace();
  }

  /** The phy may transmit runs from now on. */
  public void linkUp(LinkRate rate, int logicalLinks, boolean sata) {
    link = new TraceEvent.Link(rate, logicalLinks, sata);
    if (!site.isPart()) {
      site.trace(Layer.PHY, TraceEvent.Kind.LINK_UP, link);
    }
  }

  /** The phy transmits no more runs, if it did. */
  public void linkDown() {
    if (link == null) {
      return;
    }
    for (int index = 0; index < taps.size(); index += 2) {
      taps.get(index).stop();
    }
    link = null;
    if (!site.isPart()) {
      site.trace(Layer.PHY, TraceEvent.Kind.LINK_DOWN, "link down");
    }
  }

  /** The phy transmits a run, now or later. */
  public void transmits(int logicalLink, Run run) {
    if (isOn()) {
      int period = linkPeriod(run);
      // The second logical link goes one physical dword later (6.10).
      tap(2 * logicalLink).add(run, period, logicalLink * (period / 2L));
    }
  }

  /** A run is on its way here, and the last bit of each dword takes {@code latency} to arrive. */
  void expects(int logicalLink, Run run, long latency) {
    if (isOn()) {
      int period = linkPeriod(run);
      tap(2 * logicalLink + 1).add(run, period, latency - period);
    }
  }

  /** Acts on the tap of what a logical link receives, if it was ever watched. */
  void ifReceiving(int logicalLink, Consumer<Tap> action) {
    if (wireWatches != 0) {
      action.accept(taps.get(2 * logicalLink + 1));
    }
  }

  /** A part of a device, such as an expander's SMP port, hangs on a link that no analyzer sees. */
  private boolean isOn() {
    return trace.isWireWatched() && !site.isPart();
  }

  /** Before the link is up, nothing is rate matched. */
  private int linkPeriod(Run run) {
    return link == null ? run.period() : Ticks.perDword(link.rate()) * link.logicalLinks();
  }

  private Tap tap(int index) {
    if (wireWatches != trace.wireWatches()) {
      // Whatever the old taps hold has gaps.
      wireWatches = trace.wireWatches();
      taps.forEach(Tap::abandon);
      taps = new ArrayList<>();
      for (int logicalLink = 0; logicalLink < 2; logicalLink++) {
        Site logicalSite = site.logicalLink(logicalLink);
        Connections connections = new Connections();
        taps.add(new Tap(logicalSite, TraceEvent.Kind.TRANSMITTED, connections));
        taps.add(new Tap(logicalSite, TraceEvent.Kind.RECEIVED, connections));
      }
    }
    return taps.get(index);
  }
}
