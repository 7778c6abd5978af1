package org.sassim.phy.wire;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.TracePublisher;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * The place of a protocol analyzer at one phy's connector. It is told of each run that leaves or
 * will arrive, and does nothing while nobody watches the wires. It changes nothing that a device
 * can notice.
 */
public final class Probe {
  /** What watches one logical link. */
  private record Taps(Audience audience, Tap transmitted, Tap received) {}

  private final Site site;
  private final TracePublisher trace;

  /** A part of a device, such as an expander's SMP port, hangs on a link that no analyzer sees. */
  private final boolean hidden;

  private TraceEvent.@Nullable Link link;

  /** The time of a dword of each logical link while the link is up, else zero. */
  private int linkPeriod;

  // Each is null until something is watched on its logical link.
  private @Nullable Taps first;
  private @Nullable Taps second;

  private int wireWatches;

  public Probe(Site site) {
    this.site = site;
    this.trace = site.simulation().trace();
    this.hidden = site.isPart();
  }

  /** The phy may transmit runs from now on. */
  public void linkUp(LinkRate rate, int logicalLinks, boolean sata) {
    link = new TraceEvent.Link(rate, logicalLinks, sata);
    linkPeriod = Ticks.perDword(rate) * logicalLinks;
    if (!hidden) {
      site.trace(Layer.PHY, TraceEvent.Kind.LINK_UP, link);
      tellAnalyzersOfLink(logicalLinks);
    }
  }

  /** The phy transmits no more runs, if it did. */
  public void linkDown() {
    if (link == null) {
      return;
    }
    int logicalLinks = link.logicalLinks();
    for (int logicalLink = 0; logicalLink < 2; logicalLink++) {
      Taps taps = existing(logicalLink);
      if (taps != null) {
        taps.transmitted.stop();
      }
    }
    link = null;
    linkPeriod = 0;
    if (!hidden) {
      site.trace(Layer.PHY, TraceEvent.Kind.LINK_DOWN, "link down");
      tellAnalyzersOfLink(logicalLinks);
    }
  }

  /** The phy transmits a run, now or later. */
  public void transmits(int logicalLink, Run run) {
    if (isOn()) {
      int period = linkPeriod(run);
      // The second logical link goes one physical dword later (6.10).
      taps(logicalLink).transmitted.add(run, period, logicalLink * (period / 2L));
    }
  }

  /** The runs that were to start at or after a time will not be transmitted after all. */
  void takeBackFrom(int logicalLink, long time) {
    Taps taps = existing(logicalLink);
    if (taps != null) {
      taps.transmitted.takeBackFrom(time);
    }
  }

  /** A run is on its way here, and the last bit of each dword takes {@code latency} to arrive. */
  void expects(int logicalLink, Run run, long latency) {
    if (isOn()) {
      int period = linkPeriod(run);
      taps(logicalLink).received.add(run, period, latency - period);
    }
  }

  /** Acts on the tap of what a logical link receives, if it was ever watched. */
  void ifReceiving(int logicalLink, Consumer<Tap> action) {
    Taps taps = existing(logicalLink);
    if (taps != null) {
      action.accept(taps.received);
    }
  }

  /** Shows users' watchers the received runs that are over. */
  void catchUp(int logicalLink) {
    Taps taps = existing(logicalLink);
    if (taps != null && trace.isWireTraced()) {
      taps.received.catchUp();
    }
  }

  private void tellAnalyzersOfLink(int logicalLinks) {
    if (!trace.analyzers().isEmpty()) {
      site.backlog().catchUp();
      taps(0).audience.linkChanged(link);
      if (logicalLinks == 2 || second != null) {
        taps(1).audience.linkChanged(link);
      }
    }
  }

  private boolean isOn() {
    return trace.isWireWatched() && !hidden;
  }

  /** Before the link is up, nothing is rate matched. */
  private int linkPeriod(Run run) {
    return linkPeriod == 0 ? run.period() : linkPeriod;
  }

  private @Nullable Taps existing(int logicalLink) {
    return logicalLink == 0 ? first : second;
  }

  private Taps taps(int logicalLink) {
    Taps taps = existing(logicalLink);
    return taps != null && wireWatches == trace.wireWatches() ? taps : newTaps(logicalLink);
  }

  private Taps newTaps(int logicalLink) {
    if (wireWatches != trace.wireWatches()) {
      // Whatever the old taps hold has gaps.
      wireWatches = trace.wireWatches();
      abandon(first);
      abandon(second);
      first = null;
      second = null;
    }
    Site logicalSite = site.logicalLink(logicalLink);
    Connections connections = new Connections();
    Audience audience = new Audience(logicalSite);
    Taps taps =
        new Taps(
            audience,
            new Tap(logicalSite, TraceEvent.Kind.TRANSMITTED, connections, audience),
            new Tap(logicalSite, TraceEvent.Kind.RECEIVED, connections, audience));
    if (logicalLink == 0) {
      first = taps;
    } else {
      second = taps;
    }
    return taps;
  }

  private static void abandon(@Nullable Taps taps) {
    if (taps != null) {
      taps.transmitted.abandon();
      taps.received.abandon();
    }
  }
}
