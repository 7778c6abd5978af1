package org.sassim.smp.discover.process;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The discover process through one port (4.7.1). A pass visits the expanders level by level. A
 * change during a pass brings one more, so a flapping phy cannot keep a pass from ending. Each port
 * has a process of its own, because two expanders may each wait for a route in the other.
 */
final class PortProcess implements Visitor.Listener {
  // If every expander followed the zone groups of the whole domain, the work would be quadratic.
  private static final int EXPANDERS_FOR_ZONE_GROUPS = 4;
  private static final Duration PAUSE_FOR_ZONE_GROUPS = Duration.ofMillis(2);

  private enum Activity {
    IDLE,

    /** A pass begins in an event of its own, and so covers every request of this instant. */
    PASS_REQUESTED,

    IN_PASS,

    /** Something may have changed behind the running pass. */
    IN_PASS_WITH_ANOTHER_DUE
  }

  /**
   * An expander that does not answer after a Broadcast has likely gone, so the pass starts again
   * from the first level. A pass that has done so goes on to its end.
   */
  private enum Restart {
    ALLOWED,
    DUE,
    USED
  }

  private final DiscoverProcess owner;
  private final Node first;
  private final DiscoverRole role;
  private final DiscoverRequests requests;
  private final Visitor visitor;
  private final ConfigurationSubprocess subprocess;
  private final PortWays ways;
  private final NarrowPass shortcut;

  /** Counts the signs of change. An expander is asked once in each epoch. */
  private long epoch;

  private long epochOfPass;
  private Duration endOfPause = Duration.ZERO;
  private Survey latest;
  private Activity activity = Activity.IDLE;
  private Restart restart = Restart.ALLOWED;

  /** Whether the end of the next pass has a change of the topology to report. */
  private boolean changed = true;

  /** Whether the route tables beyond this port may differ from what the topology asks for. */
  private boolean tablesAreStale = true;

  /** Whether the last pass left an expander unreachable. */
  private boolean lacksAnswer;

  /** When a pass is to look again at what is being reset or retried, though no Broadcast asks. */
  private @Nullable Duration wakeUp;

  PortProcess(DiscoverProcess owner, Node first) {
    this.owner = owner;
    this.first = first;
    latest = new Survey(first, 1);
    role = owner.role();
    requests = new DiscoverRequests(owner.context());
    visitor = new Visitor(requests, role, this);
    subprocess =
        new ConfigurationSubprocess(requests, owner.optimizesRouteTables(), this::writeFailed);
    ways = new PortWays(owner.ways());
    shortcut = new NarrowPass(requests, first, ways);
  }

  /** The expander attached to the port. */
  Node first() {
    return first;
  }

  Survey survey() {
    latest =
        latest.renewed(
            owner.wantsOnlyZoneGroups(first) ? EXPANDERS_FOR_ZONE_GROUPS : Integer.MAX_VALUE);
    return latest;
  }

  DiscoverRequests requests() {
    return requests;
  }

  boolean isRunning() {
    return activity != Activity.IDLE;
  }

  /** Whether the port is table-routed, and its last pass left an expander unreachable. */
  boolean lacksAnswerByTableRouting() {
    return lacksAnswer && !Way.through(first.uplink()).subtractive();
  }

  /** Something beyond the port may have changed. */
  void changeReported() {
    epoch++;
    if (!isLeftToAnother()) {
      requestPass();
    }
  }

  /** The port's own phys have changed. */
  void lanesChanged() {
    changed = true;
    tablesAreStale = true;
    changeReported();
  }

  /** Something changed on another port, which the tables beyond this one may have to follow. */
  void otherPortChanged() {
    if (role.configuresOthers()
        && survey().expanders().stream().anyMatch(ConfigurationSubprocess::isOurs)) {
      tablesAreStale = true;
      requestPass();
    }
  }

  void close() {
    requests.close();
    ways.update(List.of());
  }

  @Override
  public boolean wantsPhysOf(Node expander) {
    return expander != first
        || interest() == DiscoverRole.Interest.ROUTES
        || !first.configuresOthers();
  }

  @Override
  public void physChanged(Node expander) {
    changed = true;
    tablesAreStale = true;
    shortcut.physChanged(expander);
    if (interest() == DiscoverRole.Interest.ROUTES && Attachments.isOpen(expander)) {
      ways.extend(expander);
    }
  }

  @Override
  public void changeMissed() {
    changeReported();
  }

  @Override
  public void setbackMet(Node expander, Setback setback) {
    note(expander, expander.visits, setback);
    if (setback.kind() != Setback.Kind.UNREACHABLE) {
      return;
    }
    // Another client may have overwritten the routes that lead here.
    expander.path().forEach(onTheWay -> onTheWay.written.clear());
    tablesAreStale = true;
    if (restart == Restart.ALLOWED && epoch != epochOfPass) {
      restart = Restart.DUE;
    }
    if (expander.visits.gaveUp()) {
      expander.visits.mistrustChangeCount();
      changed |= expander.setPhys(List.of(), requests.now());
    }
  }

  private void writeFailed(Node expander, Setback setback) {
    note(expander, expander.writes, setback);
    tablesAreStale = true;
  }

  private void note(Node expander, Visits visits, Setback setback) {
    Duration excused =
        expander
            .path()
            .map(node -> node.visits.excusedUntil())
            .reduce(Duration.ZERO, Comparators::max);
    if (visits.suffered(setback, requests.now(), excused)) {
      changed |= visits.gaveUp();
      role.setbackMet(expander, setback, visits.gaveUp());
    }
  }

  private DiscoverRole.Interest interest() {
    return owner.interestIn(first.uplink());
  }

  /** Spares a subtractive port, by which nearly every Broadcast of a large domain arrives. */
  private boolean isLeftToAnother() {
    return !changed && first.visits.isFamiliar() && !wantsPhysOf(first);
  }

  private void requestPass() {
    if (activity == Activity.IDLE) {
      activity = Activity.PASS_REQUESTED;
      requests.at(owner.wantsOnlyZoneGroups(first) ? endOfPause : requests.now(), this::beginPass);
    } else if (activity == Activity.IN_PASS) {
      activity = Activity.IN_PASS_WITH_ANOTHER_DUE;
    }
  }

  private void beginPass() {
    activity = Activity.IN_PASS;
    restart = restart == Restart.DUE ? Restart.USED : Restart.ALLOWED;
    epochOfPass = epoch;
    endOfPause = requests.now().plus(PAUSE_FOR_ZONE_GROUPS);
    Survey survey = survey();
    survey.expanders().forEach(expander -> expander.writes.begin(epoch));
    shortcut.beginPass(survey, owner.allowsShortcuts(), () -> visitLevel(1));
  }

  private void visitLevel(int level) {
    Survey survey = survey();
    for (int deeper = level; deeper <= survey.depth(); deeper++) {
      List<Node> due = survey.level(deeper).stream().filter(this::isDue).toList();
      if (!due.isEmpty()) {
        int next = deeper + 1;
        Runnable visitAll = () -> visitEach(due.iterator(), () -> visitLevel(next));
        if (tablesAreStale && role.configuresOthers() && deeper > 2) {
          subprocess.extend(survey, visitAll);
        } else {
          visitAll.run();
        }
        return;
      }
    }
    if (tablesAreStale && role.configuresOthers()) {
      tablesAreStale = false;
      subprocess.complete(survey, owner.expanders(), this::endPass);
    } else {
      endPass();
    }
  }

  private void visitEach(Iterator<Node> expanders, Runnable then) {
    if (restart == Restart.DUE) {
      beginPass();
    } else if (expanders.hasNext()) {
      Node expander = expanders.next();
      changed |= expander.visits.gaveUp();
      tablesAreStale |= !expander.visits.isFamiliar();
      expander.visits.begin(epoch);
      visitor.visit(expander, () -> visitEach(expanders, then));
    } else {
      then.run();
    }
  }

  private boolean isDue(Node expander) {
    return expander.visits.isDue(epoch, requests.now())
        && !shortcut.spares(expander)
        && !isBehindReset(expander);
  }

  private static boolean isBehindReset(Node expander) {
    return expander
        .path()
        .anyMatch(node -> node.uplink().stream().allMatch(lane -> lane.heldSince() != null));
  }

  private void endPass() {
    boolean hasChanged = changed;
    changed = false;
    if (hasChanged) {
      ways.update(interest() == DiscoverRole.Interest.ROUTES ? survey().open() : List.of());
      owner.portChanged(this);
    }
    if (shortcut.endPass()) {
      requestPass();
    }
    lacksAnswer = survey().expanders().stream().anyMatch(node -> node.visits.isUnreachable());
    role.passEnded(this, hasChanged, this::becomeIdle);
  }

  private void becomeIdle() {
    boolean anotherIsDue = activity == Activity.IN_PASS_WITH_ANOTHER_DUE;
    activity = Activity.IDLE;
    if (anotherIsDue) {
      requestPass();
    } else {
      planNextLook();
    }
    owner.checkForLoop();
  }

  private void planNextLook() {
    survey().expanders().stream()
        .filter(expander -> expander.nextLook().isPresent() && !isBehindReset(expander))
        .flatMap(expander -> expander.nextLook().stream())
        .min(Comparator.naturalOrder())
        .filter(time -> wakeUp == null || time.compareTo(wakeUp) < 0)
        .ifPresent(
            time -> {
              wakeUp = time;
              requests.at(time, () -> wake(time));
            });
  }

  private void wake(Duration time) {
    if (time.equals(wakeUp)) {
      wakeUp = null;
      requestPass();
    }
  }
}
