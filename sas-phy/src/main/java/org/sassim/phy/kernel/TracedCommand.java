package org.sassim.phy.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Detail.Progress;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Reports the steps of a <em>request</em>, which is what a user asked of an initiator, or of a
 * <em>command</em>, which is what firmware gave its hardware. It exists only while someone watches.
 *
 * <p>A command belongs to the request that is being served when it starts. That is the one whose
 * call is under way, or the one that firmware names by {@code Promise.onBehalf}.
 */
public final class TracedCommand {
  /** The tag of a command that has none. */
  public static final int NO_TAG = -1;

  /** The ports of a command. An address is zero on a SATA link. */
  public record Nexus(String protocol, long initiator, long target, int tag) {}

  /**
   * What is known from the start.
   *
   * @param request the request that a command belongs to; with a nexus, what a bridge relays by it
   * @param name such as {@code READ (10)}
   * @param text the name, and perhaps the blocks
   * @param target a name or a SAS address; empty on a SATA link
   * @param nexus null for a request
   */
  public record Facts(
      long number,
      @Nullable Facts request,
      String name,
      String text,
      String target,
      @Nullable Nexus nexus,
      long startTicks) {
    @Override
    public String toString() {
      return text
          + (nexus == null || nexus.tag == NO_TAG ? "" : ", tag " + nexus.tag)
          + (target.isEmpty() ? "" : ", to " + target);
    }
  }

  private final Site site;
  private final Facts facts;
  private final @Nullable TracedCommand request;

  /** Of a request: the names of its commands that have failed, and have not been tried again. */
  private final List<String> failed = new ArrayList<>(0);

  private TracedCommand(Site site, String name, String text, String target, @Nullable Nexus nexus) {
    Simulation simulation = site.simulation();
    this.site = site;
    request = nexus == null ? null : simulation.served;

    facts =
        new Facts(
            ++simulation.tracedCommands,
            request == null ? null : request.facts,
            name,
            text,
            target,
            nexus,
            site.now());
    boolean retry = request != null && request.failed.remove(name);
    report(retry ? Progress.Step.RETRIED : Progress.Step.STARTED, 0, "");
  }

  private TracedCommand(Site site, Nexus relayed) {
    this.site = site;
    request = null;
    facts = new Facts(0, null, "", "", "", relayed, site.now());
  }

  /** What a bridge serves when it sends a command for an initiator. It reports nothing itself. */
  public static TracedCommand relaying(Site site, Nexus relayed) {
    return new TracedCommand(site, relayed);
  }

  public static boolean isWanted(Site site) {
    return site.isTracing(Layer.APPLICATION, TraceEvent.Kind.NOTE);
  }

  public static TracedCommand startRequest(Site site, String text, String target) {
    return new TracedCommand(site, text, text, target, null);
  }

  public static TracedCommand startCommand(Site site, String name, String text, Nexus nexus) {
    String target = nexus.target == 0 ? "" : String.format(Locale.ROOT, "%016X", nexus.target);
    return new TracedCommand(site, name, text, target, nexus);
  }

  /** Does work for a request, or with null for none. */
  public static <R extends @Nullable Object> R serve(
      Simulation simulation, @Nullable TracedCommand request, Supplier<R> work) {
    simulation.checkCaller();
    TracedCommand before = simulation.served;
    simulation.served = request;
    try {
      return work.get();
    } finally {
      simulation.served = before;
    }
  }

  public void sent(long transmission) {
    report(Progress.Step.SENT, transmission, "");
  }

  public void end(boolean good, Object outcome) {
    if (!good && request != null) {
      request.failed.add(facts.name);
    }
    report(good ? Progress.Step.SUCCEEDED : Progress.Step.FAILED, 0, outcome.toString());
  }

  private void report(Progress.Step step, long transmission, String outcome) {
    site.trace(
        Layer.APPLICATION, TraceEvent.Kind.NOTE, new Progress(step, facts, transmission, outcome));
  }
}
