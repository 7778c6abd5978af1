package org.sassim.smp.zoning;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.smp.ZonePassword;

/** Who may reach whom. Whatever it does not allow is forbidden. */
public final class ZonePlan {
  /** Access between two devices, each given by the addresses of its ports. */
  record Rule(ImmutableSet<SasAddress> one, ImmutableSet<SasAddress> other) {}

  final List<Rule> rules = new ArrayList<>();
  boolean saves;
  boolean closesEmptyPhys;

  private final Map<SasAddress, ZonePassword> passwords = new LinkedHashMap<>();
  private ZonePassword usualPassword = ZonePassword.ZERO;

  /** A plan that allows nothing, presents the password zero, and is not saved. */
  public ZonePlan() {}

  /**
   * Gives two devices access to each other. Each is named by the addresses of its ports, of which
   * at least one must be found. A zoning expander stands for the devices on its virtual phys, and
   * any other expander for all that lies behind it.
   */
  public ZonePlan allow(Collection<SasAddress> one, Collection<SasAddress> other) {
    checkArgument(!one.isEmpty() && !other.isEmpty(), "a device needs at least one address");
    rules.add(new Rule(ImmutableSet.copyOf(one), ImmutableSet.copyOf(other)));
    return this;
  }

  /** The password with which to lock the expanders. */
  public ZonePlan password(ZonePassword password) {
    usualPassword = requireNonNull(password);
    return this;
  }

  /** The password of one expander that has another than the rest. */
  public ZonePlan password(SasAddress expander, ZonePassword password) {
    passwords.put(requireNonNull(expander), requireNonNull(password));
    return this;
  }

  /** Makes the zoning the saved one too, so that it outlasts a loss of power. */
  public ZonePlan save() {
    saves = true;
    return this;
  }

  /** Keeps no phy without a link for a port's return. */
  public ZonePlan closeEmptyPhys() {
    closesEmptyPhys = true;
    return this;
  }

  boolean names(SasAddress address) {
    return rules.stream()
        .anyMatch(rule -> rule.one.contains(address) || rule.other.contains(address));
  }

  Set<SasAddress> expandersWithPasswords() {
    return passwords.keySet();
  }

  ZonePassword passwordOf(SasAddress expander) {
    return passwords.getOrDefault(expander, usualPassword);
  }

  ZonePlan copy() {
    ZonePlan copy = new ZonePlan().password(usualPassword);
    copy.rules.addAll(rules);
    copy.passwords.putAll(passwords);
    copy.saves = saves;
    copy.closesEmptyPhys = closesEmptyPhys;
    return copy;
  }
}
