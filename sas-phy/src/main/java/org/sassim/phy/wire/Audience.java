package org.sassim.phy.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TracePublisher;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Those who watch one logical phy: the leads of analyzers, and the watchers of the trace. */
final class Audience {
  private final Site site;
  private final TracePublisher trace;
  private final WireEvent event;
  private final int wireWatches;
  private List<Analyzer> analyzers = List.of();
  private Analyzer.Lead[] leads = {};
  private int version;
  private boolean traced;
  private boolean wantsConnectionTraffic;
  private boolean choosy;

  Audience(Site site) {
    this.site = site;
    this.trace = site.simulation().trace();
    this.event = trace.wireEvent();
    this.wireWatches = trace.wireWatches();
  }

  /** See {@link Run#isConnectionTraffic}. */
  boolean wantsConnectionTraffic() {
    update();
    return wantsConnectionTraffic;
  }

  /** Whether it may waive that traffic, so that its present wish is worth knowing. */
  boolean isChoosy() {
    update();
    return choosy;
  }

  /** Reports copies of a primitive, a frame, or without either invalid dwords. */
  void dwordsPassed(
      TraceEvent.Kind direction,
      @Nullable Primitive primitive,
      @Nullable CapturedFrame frame,
      int dwords,
      long transmission,
      long start,
      long end) {
    update();
    if (traced && site.isTracing(Layer.LINK, direction)) {
      Object detail =
          primitive != null ? primitive : frame != null ? frame.keep() : Run.Kind.INVALID;
      site.traceDwords(direction, detail, dwords, transmission, start, end);
    }
    event.setDwords(direction, primitive, frame, dwords, start, end);
    tellLeads();
  }

  /** Tells the analyzers that the link came up, or with null that it went down. */
  void linkChanged(TraceEvent.@Nullable Link up) {
    update();
    event.setLink(up, site.now());
    tellLeads();
  }

  private void tellLeads() {
    boolean wanted = traced;
    for (Analyzer.Lead lead : leads) {
      lead.see(event);
      wanted |= lead.wantsConnectionTraffic();
    }
    wantsConnectionTraffic = wanted;
  }

  private void update() {
    if (version != trace.audience()) {
      meetNewAudience();
    }
  }

  private void meetNewAudience() {
    version = trace.audience();
    // After a time without watchers, what the taps still hold may have been cut unseen.
    boolean stale = wireWatches != trace.wireWatches();
    List<Analyzer> present = stale ? List.of() : trace.analyzers();
    traced = !stale && trace.isWireTraced();
    if (!present.equals(analyzers)) {
      leads = present.stream().map(this::leadOf).toArray(Analyzer.Lead[]::new);
      analyzers = present;
    }
    wantsConnectionTraffic = traced;
    choosy = false;
    for (Analyzer.Lead lead : leads) {
      wantsConnectionTraffic |= lead.wantsConnectionTraffic();
      choosy |= lead.isChoosy();
    }
  }

  private Analyzer.Lead leadOf(Analyzer analyzer) {
    int known = analyzers.indexOf(analyzer);
    return known >= 0
        ? leads[known]
        : analyzer.leadAt(
            site.device(), site.phyIdentifier().orElseThrow(), site.logicalLinkNumber());
  }
}
