package org.sassim.expander.zoning;

import static com.google.common.base.Preconditions.checkState;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.client.SmpClient;
import org.sassim.smp.layout.ZoneGroups;

/**
 * The zoning of one expander: the four copies of its settings, and who has access to whom. Every
 * expander has one. It permits everything until zoning is enabled, which needs support for it.
 */
public final class Zoning {
  /** How long the SAVING bit stays set. */
  private static final long SAVING_TIME = Ticks.MILLISECOND;

  /**
   * How long after the unlock step the zone groups in the route table are taken to be learned anew.
   */
  private static final long RELEARNING_TIME = 10 * Ticks.MILLISECOND;

  private final ZonedExpander expander;
  private final ZoningSettings settings;
  private final ZoneBoundaries boundaries;
  private final ZoneLock lock;
  private final ZonedBroadcasts broadcasts;
  private final Timer relearning;

  private ZoneConfiguration current;
  private ZoneConfiguration shadow;
  private ZoneConfiguration saved;
  private long savingUntil;

  /**
   * Whether the zone groups in the route table may be outdated by the same activate step in other
   * expanders. A request then passes on, and the expander at the far boundary decides.
   */
  private boolean doubtsRouteGroups;

  private boolean physicalPresence;
  private boolean mirrorsRows = true;
  private Runnable rediscover = () -> {};

  public Zoning(ZonedExpander expander, ZoningSettings settings) {
    this.expander = expander;
    this.settings = settings;
    saved = settings.saved();
    current = saved;
    shadow = saved;
    boundaries = new ZoneBoundaries(this, expander.phys());
    lock = new ZoneLock(expander, this);
    broadcasts = new ZonedBroadcasts(this);
    relearning =
        expander.site().timer("zone groups to be learned anew", () -> doubtsRouteGroups = false);
  }

  /**
   * Hands over the firmware's SMP initiator port, and the way to make it discover everything anew.
   */
  public void attach(SmpClient client, Runnable rediscover) {
    broadcasts.attach(client);
    this.rediscover = rediscover;
  }

  public ZoningSettings settings() {
    return settings;
  }

  public ZoneBoundaries boundaries() {
    return boundaries;
  }

  public ZoneLock lock() {
    return lock;
  }

  public ZonedBroadcasts broadcasts() {
    return broadcasts;
  }

  public boolean isEnabled() {
    return current.enabled();
  }

  /** The INSIDE ZPSDS bit of a phy. */
  public boolean isInside(int phy) {
    return isEnabled() && boundaries.isInside(phy);
  }

  /** The current zone group of a phy. The expander's own SMP ports have numbers beyond its phys. */
  public int groupOf(int phy) {
    return phy >= expander.phys() || isInside(phy)
        ? ZoneGroups.ALL_ACCESS
        : current.phy(phy).zoneGroup();
  }

  /** Table 33: only a neighbour inside the ZPSDS is believed. */
  public int sourceGroup(int receivingPhy, OpenFrame open) {
    return isInside(receivingPhy) ? open.sourceZoneGroup() : groupOf(receivingPhy);
  }

  /**
   * Table 34. All that lies beyond a boundary is in the group of that phy, whatever the route table
   * says (4.9.1).
   */
  public int destinationGroup(int phy, SasAddress destination) {
    return isInside(phy) && !expander.isAttachedTo(destination)
        ? trustedGroupOf(destination).orElse(ZoneGroups.ALL_ACCESS)
        : groupOf(phy);
  }

  /** Whether one group may reach another now. */
  public boolean permits(int source, int destination) {
    return !isEnabled() || current.permissions().permits(source, destination);
  }

  /**
   * Whether a port somewhere in the domain has access to a phy, as an enclosure services process
   * must know (10.2.9). A port whose zone group is not known has only the access of group 0.
   */
  public boolean permits(SasAddress port, int phy) {
    return permits(groupOf(port), groupOf(phy));
  }

  public void setPhysicalPresence(boolean asserted) {
    checkState(
        settings.physicalPresenceSupported(),
        "%s does not support physical presence",
        expander.site());
    physicalPresence = asserted;
  }

  /**
   * Whether CONFIGURE ZONE PERMISSION TABLE writes each row into its column, as some real expanders
   * do not.
   */
  public void setMirrorsRows(boolean mirrors) {
    checkState(settings.supported(), "%s does not support zoning", expander.site());
    mirrorsRows = mirrors;
  }

  /** Loses all but the saved values. */
  public void powerOff() {
    boundaries.reset();
    broadcasts.reset();
    lock.reset();
    savingUntil = 0;
    relearning.stop();
    doubtsRouteGroups = false;
    current = saved;
    shadow = saved;
  }

  /** Returns to the saved values, while the links stay up (4.9.1). */
  public void reducedFunctionalityEnded() {
    ZoneConfiguration before = current;
    lock.reset();
    shadow = saved;
    makeCurrent(saved);
    announceChangesSince(before);
  }

  ZonedExpander expander() {
    return expander;
  }

  ZoneConfiguration values(ZoneValues copy) {
    return switch (copy) {
      case CURRENT -> current;
      case SHADOW -> shadow;
      case SAVED -> saved;
      case DEFAULT -> ZoneConfiguration.DEFAULT;
    };
  }

  /**
   * Whether a requester has the rights that come with access to group 2. While zoning is disabled,
   * none has.
   */
  boolean mayManage(int group) {
    return isEnabled() && permits(group, ZoneGroups.MANAGEMENT);
  }

  /** Whether a password, or someone at the enclosure, vouches for a requester. */
  boolean admits(ZonePassword presented) {
    return physicalPresence
        || (presented.equals(current.password()) && !presented.equals(ZonePassword.DISABLED));
  }

  /** Whether every value is still the default, which DISCOVER reports as zeros. */
  boolean isPristine() {
    return current.equals(ZoneConfiguration.DEFAULT)
        && shadow.equals(current)
        && saved.equals(current);
  }

  boolean hasPhysicalPresence() {
    return physicalPresence;
  }

  boolean mirrorsRows() {
    return mirrorsRows;
  }

  boolean isSaving() {
    return expander.site().now() < savingUntil;
  }

  /** Applies a change to the copies that a SAVE field names. The password has no activate step. */
  void configure(ZoneSetting setting, ZoneSave save, UnaryOperator<ZoneConfiguration> change) {
    if (save != ZoneSave.NO && settings.savable().contains(setting)) {
      saved = change.apply(saved);
      savingUntil = expander.site().now() + SAVING_TIME;
    }
    if (save != ZoneSave.ONLY) {
      shadow = change.apply(shadow);
      if (setting == ZoneSetting.MANAGER_PASSWORD) {
        current = change.apply(current);
      }
    }
  }

  /**
   * Changes a phy after a link reset sequence. The shadow value follows unless the manager has
   * loaded another, or the activate step would give a new device the group of the old one.
   */
  void changePhy(int phy, ZonePhyInformation information) {
    if (shadow.phy(phy).equals(current.phy(phy))) {
      shadow = shadow.withPhy(phy, information);
    }
    current = current.withPhy(phy, information);
  }

  void copyCurrentToShadow() {
    shadow = current;
  }

  void activateShadow() {
    makeCurrent(shadow);
  }

  /**
   * Moves the change count of each phy that may now look different to someone, and learns the
   * groups of far devices anew.
   */
  void announceChangesSince(ZoneConfiguration before) {
    if (doubtsRouteGroups) {
      relearning.start(RELEARNING_TIME);
    }
    if (!before.enabled() && before.equals(current)) {
      return;
    }
    for (int phy = 0; phy < expander.phys(); phy++) {
      if (before.enabled() != current.enabled()
          || !before.phy(phy).equals(current.phy(phy))
          || !before.permissions().agreesOn(groupOf(phy), current.permissions())) {
        expander.countChange(phy);
      }
    }
    rediscover.run();
  }

  private void makeCurrent(ZoneConfiguration next) {
    current = next;
    doubtsRouteGroups = isEnabled();
    relearning.stop();
    expander.routesChanged();
  }

  private int groupOf(SasAddress port) {
    Optional<Integer> attached = expander.phyAttachedTo(port);
    if (attached.isPresent()) {
      return groupOf(attached.get().intValue());
    }
    return expander
        .phyRoutedTo(port)
        .map(
            phy ->
                isInside(phy)
                    ? trustedGroupOf(port).orElse(ZoneGroups.NO_ACCESS)
                    : groupOf(phy.intValue()))
        .orElse(ZoneGroups.NO_ACCESS);
  }

  private OptionalInt trustedGroupOf(SasAddress routed) {
    return doubtsRouteGroups ? OptionalInt.empty() : expander.routedZoneGroup(routed);
  }
}
