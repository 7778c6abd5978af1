package org.sassim.testkit.wire;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.sassim.phy.Primitive;
import org.sassim.phy.cable.Interposer;
import org.sassim.phy.cable.Lane;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.wire.Run;

/**
 * One direction of one lane with its jammers. It stays in the lane when the last is closed, since
 * dwords may still be held back.
 */
final class JammedLane implements Interposer {
  private final Lane lane;
  private final List<JammedLink> logicalLinks;
  private final List<Jammer> jammers = new ArrayList<>();
  private int jammersEver;

  private JammedLane(Lane lane) {
    this.lane = lane;
    this.logicalLinks =
        List.of(new JammedLink(lane, 0, this::judge), new JammedLink(lane, 1, this::judge));
  }

  static JammedLane of(Lane lane) {
    if (lane.interposer() instanceof JammedLane existing) {
      return existing;
    }
    JammedLane jammed = new JammedLane(lane);
    lane.setInterposer(jammed);
    return jammed;
  }

  Site site() {
    return lane.site();
  }

  int jammersEver() {
    return jammersEver;
  }

  void add(Jammer jammer) {
    jammers.add(jammer);
    jammersEver++;
  }

  void remove(Jammer jammer) {
    jammers.remove(jammer);
    faultEnded();
  }

  void faultEnded() {
    lane.tellBothEnds();
  }

  /** Returns false if the link is down. */
  boolean insert(Primitive primitive) {
    int period = lane.dwordPeriod();
    if (period != 0) {
      logicalLinks.get(0).insert(primitive, period);
    }
    return period != 0;
  }

  @Override
  public void carry(int logicalLink, Run run) {
    logicalLinks.get(logicalLink).carry(run);
  }

  @Override
  public void signalChanged() {
    logicalLinks.forEach(JammedLink::reset);
  }

  private void judge(Treatment treatment) {
    ImmutableList.copyOf(jammers).forEach(jammer -> jammer.judge(treatment));
  }
}
