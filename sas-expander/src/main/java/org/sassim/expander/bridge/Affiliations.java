package org.sassim.expander.bridge;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.sassim.link.SasAddress;

/** The affiliation contexts of one STP target port (7.17.4). */
public final class Affiliations {
  /**
   * What REPORT PHY SATA says of one context.
   *
   * @param initiator who has the affiliation, or had it last
   * @param lostInitiator with whom the last I_T nexus loss was
   */
  public record Context(
      boolean valid, SasAddress initiator, boolean nexusLost, SasAddress lostInitiator) {
    static final Context UNUSED = new Context(false, SasAddress.NONE, false, SasAddress.NONE);

    boolean belongsTo(SasAddress address) {
      return valid && initiator.equals(address);
    }

    Context cleared() {
      return new Context(false, initiator, nexusLost, lostInitiator);
    }

    Context recovered() {
      return new Context(valid, initiator, false, lostInitiator);
    }
  }

  private final int maximum;

  /** A port without affiliations has one, which only tells of I_T nexus loss. */
  private final List<Context> contexts;

  Affiliations(int maximum) {
    this.maximum = maximum;
    this.contexts = new ArrayList<>(Collections.nCopies(Math.max(1, maximum), Context.UNUSED));
  }

  public int maximum() {
    return maximum;
  }

  public int count() {
    return (int) contexts.stream().filter(Context::valid).count();
  }

  public ImmutableSet<SasAddress> initiators() {
    return contexts.stream()
        .filter(Context::valid)
        .map(Context::initiator)
        .collect(toImmutableSet());
  }

  public boolean has(SasAddress initiator) {
    return indexOf(initiator) >= 0;
  }

  /** The context with a relative identifier, counted from that of the requester (table 158). */
  public Context relativeTo(SasAddress requester, int identifier) {
    return identifier < contexts.size()
        ? contexts.get((Math.max(0, indexOf(requester)) + identifier) % contexts.size())
        : Context.UNUSED;
  }

  /** The CLEAR STP I_T NEXUS LOSS phy operation. */
  public void clearNexusLoss() {
    contexts.replaceAll(Context::recovered);
  }

  /** Whether the port may open a connection to an initiator. */
  boolean serves(SasAddress initiator) {
    return maximum == BridgeSettings.NO_AFFILIATIONS || has(initiator);
  }

  boolean admits(SasAddress initiator) {
    return serves(initiator) || count() < maximum;
  }

  void connected(SasAddress initiator) {
    for (int index = 0; index < contexts.size(); index++) {
      Context context = contexts.get(index);
      if (!context.valid() && !serves(initiator)) {
        context = new Context(true, initiator, context.nexusLost(), context.lostInitiator());
      }
      boolean isBack = context.lostInitiator().equals(initiator);
      contexts.set(index, isBack ? context.recovered() : context);
    }
  }

  void clear(SasAddress initiator) {
    contexts.replaceAll(context -> context.belongsTo(initiator) ? context.cleared() : context);
  }

  void nexusLost(SasAddress initiator) {
    if (serves(initiator)) {
      int index = Math.max(0, indexOf(initiator));
      contexts.set(index, new Context(false, contexts.get(index).initiator(), true, initiator));
    }
  }

  void powerOff() {
    Collections.fill(contexts, Context.UNUSED);
  }

  private int indexOf(SasAddress initiator) {
    for (int index = 0; index < contexts.size(); index++) {
      if (contexts.get(index).belongsTo(initiator)) {
        return index;
      }
    }
    return -1;
  }
}
