package org.sassim.smp.discover.process;

import com.google.common.collect.EvictingQueue;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.smp.RoutingAttribute;

/**
 * Narrows the passes of an expander's port in a large domain with table-to-table links, where every
 * expander would otherwise ask every other after each Broadcast (Change).
 *
 * <p>The attached expander discovers the same devices, and originates a Broadcast once its routes
 * have changed (4.7.2). So a pass reads its route table first, and asks only the expanders at which
 * that differs from what this port knows. The table only says where to look: routes still come from
 * DISCOVER. If a difference remains, a full pass follows.
 */
final class NarrowPass {
  /** With no more expanders than this beyond the port, a full pass is as cheap. */
  private static final int FEW_EXPANDERS = 16;

  private static final int REMEMBERED_CHANGES = 4;

  private final Node neighbour;
  private final PortWays ways;
  private final NeighbourTable table;

  /** The addresses that only one of the two finds beyond the attached expander. */
  private final Set<SasAddress> disputed = new LinkedHashSet<>();

  /** A new address most often takes the place of one that has just gone. */
  private final Queue<Node> latelyChanged = EvictingQueue.create(REMEMBERED_CHANGES);

  private final Set<Node> suspects = new LinkedHashSet<>();
  private boolean isInUse;
  private boolean isNarrow;
  private boolean mustBeFull;

  NarrowPass(DiscoverRequests requests, Node neighbour, PortWays ways) {
    this.neighbour = neighbour;
    this.ways = ways;
    table = new NeighbourTable(requests, neighbour, this::toggle);
  }

  /**
   * Decides how wide the pass is, and then begins it.
   *
   * @param isAllowed false where a stale view would matter even though all addresses are known
   */
  void beginPass(Survey survey, boolean isAllowed, Runnable pass) {
    isNarrow = false;
    if (!isAllowed || survey.expanders().size() <= FEW_EXPANDERS || !neighbourKnowsAll()) {
      reset();
      pass.run();
    } else if (mustBeFull) {
      mustBeFull = false;
      pass.run();
    } else {
      if (!isInUse) {
        isInUse = true;
        ways.watchBeyondNeighbour(this::toggle);
      }
      table.refresh(
          isRead -> {
            int room = neighbour.general().orElseThrow().maximumNumberOfRoutedSasAddresses();
            isNarrow = isRead && table.size() < room && findSuspects();
            pass.run();
          });
    }
  }

  /** Whether this pass leaves out an expander that a Broadcast would otherwise make due. */
  boolean spares(Node expander) {
    return isNarrow
        && expander != neighbour
        && !suspects.contains(expander)
        && expander.visits.isFamiliar()
        && expander.visits.nextLook().isEmpty();
  }

  void physChanged(Node expander) {
    latelyChanged.remove(expander);
    latelyChanged.add(expander);
  }

  /** Returns whether a full pass must follow. The port's ways must be up to date. */
  boolean endPass() {
    mustBeFull = isNarrow && !disputed.isEmpty();
    return mustBeFull;
  }

  /** Also follows a loss of power of the attached expander, which makes it unfamiliar. */
  private void reset() {
    if (isInUse) {
      isInUse = false;
      ways.stopWatching();
      table.forget();
      disputed.clear();
    }
  }

  /** It does not explore a subtractive port, and zoning may keep its Broadcasts from us. */
  private boolean neighbourKnowsAll() {
    return neighbour.visits.isFamiliar()
        && neighbour.general().filter(general -> !general.zoningEnabled()).isPresent()
        && neighbour.phys().stream()
            .filter(PhyState::leadsToExpander)
            .allMatch(phy -> phy.routing() == RoutingAttribute.TABLE);
  }

  /** Returns false if there are too many. */
  private boolean findSuspects() {
    suspects.clear();
    if (disputed.size() > FEW_EXPANDERS) {
      return false;
    }
    for (SasAddress address : disputed) {
      ways.holderOf(address).ifPresentOrElse(suspects::add, () -> suspects.addAll(latelyChanged));
    }
    // Unseen, a suspect may have lost power and counted up to the same number again.
    suspects.forEach(suspect -> suspect.visits.mistrustChangeCount());
    return true;
  }

  private void toggle(SasAddress address) {
    if (!disputed.remove(address)) {
      disputed.add(address);
    }
  }
}
