package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.link.SasAddress;

/** The expanders beyond one port as they are known now: each once, in level order (4.7.1). */
final class Survey {
  private final Map<SasAddress, Node> expanders = new LinkedHashMap<>();
  private final List<Node> open = new ArrayList<>();
  private final List<List<Node>> levels = new ArrayList<>();
  private final int most;
  private final long revision;

  /** Starts at the expander of level one, and takes in no more than {@code most}. */
  Survey(Node first, int most) {
    this.most = most;
    revision = first.revision();
    SasAddress origin = requireNonNull(first.parent).address;
    expanders.put(first.address, first);
    for (List<Node> level = List.of(first); !level.isEmpty(); ) {
      levels.add(level);
      List<Node> next = new ArrayList<>();
      for (Node expander : level) {
        if (Attachments.isOpen(expander)) {
          open.add(expander);
          addChildren(expander, origin, next);
        }
      }
      level = next;
    }
  }

  /** This survey, or a new one if it is out of date. */
  Survey renewed(int limit) {
    Node first = level(1).get(0);
    return first.revision() == revision && limit == most ? this : new Survey(first, limit);
  }

  Collection<Node> expanders() {
    return expanders.values();
  }

  Optional<Node> expander(SasAddress address) {
    return Optional.ofNullable(expanders.get(address));
  }

  /** The expanders whose attached devices can be reached. */
  List<Node> open() {
    return open;
  }

  int depth() {
    return levels.size();
  }

  /** How many levels have been read whole. */
  int levelsRead() {
    return (int)
        levels.stream()
            .takeWhile(level -> level.stream().noneMatch(node -> node.phys().isEmpty()))
            .count();
  }

  List<Node> level(int level) {
    return levels.get(level - 1);
  }

  private void addChildren(Node expander, SasAddress origin, List<Node> next) {
    for (Node child : expander.children()) {
      if (expanders.size() == most) {
        return;
      }
      if (!child.address.equals(origin) && expanders.putIfAbsent(child.address, child) == null) {
        next.add(child);
      } else {
        // A second way to an expander. Nobody keeps this node fresh while the first exists.
        child.distrust();
      }
    }
  }
}
