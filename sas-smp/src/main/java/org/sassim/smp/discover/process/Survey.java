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

  /** Starts at the expander of level one. */
  Survey(Node first) {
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
      if (!child.address.equals(origin) && expanders.putIfAbsent(child.address, child) == null) {
        next.add(child);
      } else {
        // A second way to an expander. Nobody keeps this node fresh while the first exists.
        child.distrust();
      }
    }
  }
}
