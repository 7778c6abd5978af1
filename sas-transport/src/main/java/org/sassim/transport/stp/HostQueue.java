package org.sassim.transport.stp;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/**
 * The commands of one host for one device: which may be issued, under which tag, and which is
 * overdue. Queued commands never overlap with others, and the order of submission is kept.
 */
final class HostQueue {
  private final Site site;
  private final Deque<HostCommand> waiting = new ArrayDeque<>(2);

  /** Oldest first. Either queued commands, or one other. */
  private final List<HostCommand> issued = new ArrayList<>(2);

  private final Timer timeout;
  private int depth = Fis.TAGS;
  private int tagsInUse;

  HostQueue(Site site, Consumer<HostCommand> whenOverdue) {
    this.site = site;
    this.timeout = site.timer("an ATA command to complete", () -> whenOverdue.accept(mostUrgent()));
  }

  void setDepth(int tags) {
    depth = Math.max(1, tags);
  }

  void add(HostCommand command) {
    waiting.addLast(command);
  }

  void addFirst(HostCommand command) {
    command.rewind();
    waiting.addFirst(command);
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  boolean hasIssued() {
    return !issued.isEmpty();
  }

  int issuedCount() {
    return issued.size();
  }

  /** Issues the next command if it may go now, and starts its timeout. */
  @Nullable HostCommand issue() {
    HostCommand next = waiting.peekFirst();
    int tag = Integer.numberOfTrailingZeros(~tagsInUse);
    if (next == null
        || (hasIssued() && !(next.command.isQueued() && tagsInUse != 0 && tag < depth))) {
      return null;
    }
    issued.add(waiting.removeFirst());
    next.tag = tag;
    tagsInUse |= next.command.isQueued() ? 1 << tag : 0;
    next.deadline = site.now() + next.timeout;
    watch();
    return next;
  }

  @Nullable HostCommand withTag(long tag) {
    for (HostCommand command : issued) {
      if (command.tag == tag && command.command.isQueued()) {
        return command;
      }
    }
    return null;
  }

  void remove(HostCommand command) {
    issued.remove(command);
    tagsInUse &= ~(1 << command.tag);
    watch();
  }

  ImmutableList<HostCommand> takeIssued() {
    ImmutableList<HostCommand> taken = ImmutableList.copyOf(issued);
    issued.clear();
    tagsInUse = 0;
    timeout.stop();
    return taken;
  }

  ImmutableList<HostCommand> takeWaiting() {
    ImmutableList<HostCommand> taken = ImmutableList.copyOf(waiting);
    waiting.clear();
    return taken;
  }

  private void watch() {
    if (issued.isEmpty()) {
      timeout.stop();
    } else {
      timeout.startAt(mostUrgent().deadline);
    }
  }

  private HostCommand mostUrgent() {
    HostCommand first = issued.get(0);
    for (HostCommand command : issued) {
      first = command.deadline < first.deadline ? command : first;
    }
    return first;
  }
}
