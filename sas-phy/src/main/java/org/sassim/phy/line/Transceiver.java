package org.sassim.phy.line;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.DcIdle;
import org.sassim.phy.signal.DwordPattern;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.wire.DirectLine;
import org.sassim.phy.wire.Probe;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/** The transmitter and the receiver of one phy, SAS or SATA, and the connector that they share. */
public final class Transceiver {
  private static final DirectLine[] NO_LINES = {};

  private final Site site;
  private final LineListener listener;
  private final Pace pace;
  private final Timer oobTransmitted;
  private final OobDetector oobDetector;
  private final LineReceiver lineReceiver;
  private final Probe probe;
  private final long fingerprint;
  private @Nullable Outlet outlet;
  private @Nullable Outlet inlet;
  private Signal signal = new DcIdle(0);
  private @Nullable DirectLine[] directLines = NO_LINES;
  private boolean listening;
  private long vacatedAt = Long.MIN_VALUE;

  public Transceiver(Site site, LineListener listener) {
    this.site = site;
    this.listener = listener;
    this.pace = new Pace(site);
    this.oobTransmitted = site.timer("the end of its OOB signal", listener::oobTransmitted);
    this.oobDetector = new OobDetector(site, pace, listener);
    this.probe = new Probe(site);
    this.lineReceiver = new LineReceiver(site, pace, listener, probe);
    this.fingerprint = site.fingerprint();
  }

  public Site site() {
    return site;
  }

  public Pace pace() {
    return pace;
  }

  public OobDetector oobDetector() {
    return oobDetector;
  }

  public LineReceiver lineReceiver() {
    return lineReceiver;
  }

  /** Takes a cable: the lane that leaves this phy, and the one that arrives. */
  public void connect(Outlet outgoing, Outlet incoming) {
    outlet = outgoing;
    inlet = incoming;
  }

  /** Gives up the cable. */
  public void disconnect() {
    site.simulation().workAhead().takeBack();
    outlet = null;
    inlet = null;
    vacatedAt = site.now();
  }

  /** When the last cable was removed; long ago if there was none. */
  public long vacatedAt() {
    return vacatedAt;
  }

  public boolean isConnected() {
    return outlet != null;
  }

  /** See {@link LineListener#surroundingsChanged}. */
  public void surroundingsChanged() {
    listener.surroundingsChanged();
  }

  /** Whether any receiver would notice a COMINIT of this phy. */
  public boolean isHeard() {
    return outlet != null && outlet.isHeard();
  }

  /** Whether this phy has power and is enabled. */
  public boolean isListening() {
    return listening;
  }

  public void setListening(boolean newListening) {
    if (listening != newListening) {
      listening = newListening;
      oobDetector.setEnabled(listening);
      if (inlet != null) {
        inlet.audienceChanged();
      }
    }
  }

  /** Another signal has reached this end of a cable, a delay after it left the other. */
  public void receive(Signal arrived, long delay) {
    oobDetector.arrive(arrived instanceof OobSignal oob ? oob.delayedBy(delay) : arrived);
    lineReceiver.arrive(arrived);
  }

  /** What this phy is transmitting. */
  public Signal signal() {
    return signal;
  }

  public void transmitDcIdle() {
    if (!(signal instanceof DcIdle)) {
      transmit(new DcIdle(site.now()));
    }
  }

  /** Transmits an OOB signal, and says so when it is over. */
  public void transmitOob(Oob oob) {
    OobSignal bursts = oob.startingAt(site.now());
    transmit(bursts);
    pace.start(oobTransmitted, bursts.cellTime());
  }

  /** Transmits a pattern until further notice. */
  @CanIgnoreReturnValue
  public DwordSignal transmitDwords(LinkRate rate, DwordPattern pattern) {
    DwordSignal dwords = DwordSignal.at(site.now(), rate, pattern);
    transmit(dwords);
    return dwords;
  }

  /** Transmits the dwords of a link that is up, among which runs may go from now on. */
  public void bringLinkUp(LinkRate rate, LinkDwords traffic) {
    transmitDwords(rate, traffic);
    probe.linkUp(rate, traffic.logicalLinks(), traffic == LinkDwords.SATA);
  }

  public void transmit(Signal newSignal) {
    site.simulation().workAhead().takeBack();
    probe.linkDown();
    signal = newSignal;
    oobTransmitted.stop();
    site.simulation().digest().add(fingerprint, site.now(), summaryOf(newSignal));
    site.trace(Layer.PHY, TraceEvent.Kind.TRANSMITTED, newSignal);
    if (outlet != null) {
      outlet.carry(newSignal);
    }
  }

  public void transmit(int logicalLink, Run run) {
    probe.transmits(logicalLink, run);
    if (outlet != null) {
      outlet.carry(logicalLink, run);
    }
  }

  /** See {@link org.sassim.phy.layer.PhyLayer#directLine}. */
  public @Nullable DirectLine directLine(int logicalLink) {
    RunQueue far = outlet == null ? null : outlet.directQueue(logicalLink);
    if (far == null) {
      return null;
    }
    if (logicalLink >= directLines.length) {
      directLines = Arrays.copyOf(directLines, logicalLink + 1);
    }
    DirectLine line = directLines[logicalLink];
    if (line == null || !line.leadsTo(far)) {
      line = new DirectLine(probe, logicalLink, far);
      directLines[logicalLink] = line;
    }
    return line;
  }

  private static long summaryOf(Signal signal) {
    if (signal instanceof OobSignal oob) {
      return (oob.idle() << Integer.SIZE) + oob.cells();
    }
    return signal instanceof DwordSignal dwords
        ? ((long) dwords.rate().code() << Integer.SIZE) + dwords.pattern().toString().hashCode()
        : 0;
  }
}
