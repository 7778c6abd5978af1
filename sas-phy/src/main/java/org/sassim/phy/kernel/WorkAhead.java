package org.sassim.phy.kernel;

import java.util.ArrayList;
import java.util.List;

/**
 * What a simulation has done ahead of its time, to save events. Taking it back never changes a run,
 * so whatever might notice the difference just takes all of it back first: a fault, a new watcher,
 * or the reading of a counter.
 */
public final class WorkAhead {
  /** Something that may have worked ahead. */
  public interface Worker {
    /** Undoes what is not yet due, and works ahead no more until it has enlisted again. */
    void takeBack();
  }

  private final List<Worker> workers = new ArrayList<>();
  private boolean allowed = true;

  WorkAhead() {}

  public boolean isAllowed() {
    return allowed;
  }

  /** Has everything happen in an event of its own, which is the reference for working ahead. */
  public void forbid() {
    takeBack();
    allowed = false;
  }

  /** Names a worker for the next {@link #takeBack}. */
  public void enlist(Worker worker) {
    workers.add(worker);
  }

  public void takeBack() {
    while (!workers.isEmpty()) {
      workers.remove(workers.size() - 1).takeBack();
    }
  }
}
