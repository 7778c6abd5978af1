package org.sassim.phy.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunReceiver;

/** A link layer that writes down what its phy tells it. */
public final class Recorder implements PhyLayer.Client {
  private final Site site;
  public final List<String> confirmations = new ArrayList<>();

  /** For each logical link, what arrived: primitives, "invalid" and data dwords in hexadecimal. */
  public final List<List<String>> dwords = List.of(new ArrayList<>(), new ArrayList<>());

  /** When each run was announced. */
  public final List<Long> arrivals = new ArrayList<>();

  public long readyAt = -1;

  public Recorder(Site site) {
    this.site = site;
  }

  public List<String> dwords() {
    return dwords.get(0);
  }

  @Override
  public void startReceiver() {
    confirmations.add("start receiver");
  }

  @Override
  public void ready() {
    readyAt = site.now();
    confirmations.add("ready");
  }

  @Override
  public void notReady() {
    confirmations.add("not ready");
  }

  @Override
  public void sataReady() {
    readyAt = site.now();
    confirmations.add("SATA ready");
  }

  @Override
  public void sataSpinupHold() {
    confirmations.add("spinup hold");
  }

  @Override
  public void sataPortSelectorChanged() {
    confirmations.add("port selector change");
  }

  @Override
  public RunReceiver receiver(int logicalLink) {
    List<String> received = dwords.get(logicalLink);
    return new RunReceiver() {
      @Override
      public boolean runBegan(Run run) {
        arrivals.add(site.now());
        if (run.kind() != Run.Kind.STRETCH) {
          String name = run.kind() == Run.Kind.INVALID ? "invalid" : run.primitive().toString();
          received.addAll(Collections.nCopies(run.dwords(), name));
        }
        return run.kind() == Run.Kind.STRETCH;
      }

      @Override
      public void runEnded(Run run, int count) {
        received.addAll(
            Runs.dwordsOf(run.frame()).subList(run.firstDword(), run.firstDword() + count));
      }
    };
  }
}
