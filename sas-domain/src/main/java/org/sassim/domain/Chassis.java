package org.sassim.domain;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.List;
import org.sassim.domain.backplane.Backplane;
import org.sassim.domain.backplane.PartState;
import org.sassim.domain.backplane.Seat;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.phy.trace.Layer;

/**
 * The box of a shelf: slots, power supplies, fans, sensors and connectors on a backplane. Several
 * expanders can share one. Hosts read and steer it through an {@link Enclosure}; these methods are
 * what someone in front of it would see and do.
 */
public final class Chassis {
  private final Domain domain;
  private final Backplane backplane;
  private final List<Expander> expanders = new ArrayList<>();

  /** The expander phys that are wired to each slot and connector. */
  private final ListMultimap<PartState, Phy> phys = LinkedListMultimap.create();

  Chassis(Domain domain, String name, ChassisOptions options) {
    this.domain = domain;
    backplane = new Backplane(name, options.counts, this::distributePower);
  }

  /** A slot, counted from 0. */
  public ChassisPart slot(int number) {
    return part(EnclosurePart.Kind.SLOT, number);
  }

  /** A power supply. While all have failed, the expanders and the slots have no power. */
  public ChassisPart powerSupply(int number) {
    return part(EnclosurePart.Kind.POWER_SUPPLY, number);
  }

  /** A fan. */
  public ChassisPart fan(int number) {
    return part(EnclosurePart.Kind.FAN, number);
  }

  /** A temperature sensor. */
  public ChassisPart temperatureSensor(int number) {
    return part(EnclosurePart.Kind.TEMPERATURE_SENSOR, number);
  }

  /** A receptacle for a cable. Its failure is only reported; to break its links, cut the cable. */
  public ChassisPart connector(int number) {
    return part(EnclosurePart.Kind.CONNECTOR, number);
  }

  /**
   * Sets what a sensor measures, at first 25 degrees. From 50 on and below 5 that is a warning, and
   * from 60 on and below 0 a failure.
   */
  public void setTemperature(int sensor, int celsius) {
    domain.simulation().checkCaller();
    backplane.part(EnclosurePart.Kind.TEMPERATURE_SENSOR, sensor).setCelsius(celsius);
    Device.noteFault(
        domain.simulation().site("the domain"),
        Layer.APPLICATION,
        /* harms= */ true,
        () -> temperatureSensor(sensor) + " reads " + celsius + " C");
  }

  /** Whether the locate indicator of the chassis as a whole is on. */
  public boolean isLocating() {
    return part(EnclosurePart.Kind.ENCLOSURE, 0).isLocating();
  }

  /** Whether its failure indicator is on, because a host asked or a fault is sensed in any part. */
  public boolean showsFault() {
    return part(EnclosurePart.Kind.ENCLOSURE, 0).showsFault();
  }

  /** The name. */
  @Override
  public String toString() {
    return backplane.toString();
  }

  Domain domain() {
    return domain;
  }

  Backplane backplane() {
    return backplane;
  }

  void install(Expander expander, Seat seat) {
    seat.install();
    expanders.add(expander);
    seat.contacts().forEach((phy, contact) -> phys.put(contact.part(), expander.phy(phy)));
  }

  /** Closes or opens the presence contact of a slot or a connector. */
  void sensePresence(PartState part) {
    part.setOccupied(phys.get(part).stream().anyMatch(Phy::isPlugged));
  }

  boolean isDeadSlot(PartState part) {
    return part.kind() == EnclosurePart.Kind.SLOT
        && (part.isOn(EnclosurePart.Output.POWER_OFF) || !backplane.hasPower());
  }

  /** The phys that lead to the slots on one side, in the order of the slots. */
  List<Phy> slotPhys(int side) {
    return backplane.parts(EnclosurePart.Kind.SLOT).stream()
        .flatMap(slot -> phys.get(slot).stream())
        .filter(phy -> ((Expander) phy.device()).side() == side)
        .toList();
  }

  private ChassisPart part(EnclosurePart.Kind kind, int number) {
    return new ChassisPart(domain, backplane.part(kind, number));
  }

  /** Firmware that starts here may add devices, so the lists are copied. */
  private void distributePower() {
    List.copyOf(expanders).forEach(Device::followSupply);
    List.copyOf(phys.values())
        .forEach(phy -> phy.peer().ifPresent(peer -> peer.device().followSupply()));
  }
}
