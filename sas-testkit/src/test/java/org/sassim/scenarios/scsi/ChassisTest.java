package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Cable;
import org.sassim.domain.Chassis;
import org.sassim.domain.ChassisWiring;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;

/** Slots, power and expanders that share a chassis. */
@Checked
class ChassisTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 2);
  private final Chassis chassis =
      domain.addChassis("box", 3, parts -> parts.powerSupplies(2).fans(1));

  /** Slot 0 is on the expander with the enclosure, and slots 1 and 2 on one behind it. */
  private final Expander top =
      domain.addExpander(
          "top", 5, options -> options.enclosure().chassis(chassis, wiring -> wiring.slots(0, 3)));

  private final Expander inner =
      domain.addExpander(
          "inner", 3, options -> options.chassis(chassis, wiring -> wiring.slots(1, 1, 2)));
  private final Ses ses = new Ses(host, top.enclosure());
  private final SasDisk near = domain.addSasDisk("near");
  private final SasDisk far = domain.addSasDisk("far");
  private final SataDisk sata = domain.addSataDisk("sata");

  @BeforeEach
  void cable() {
    domain.connect(host, top);
    domain.connect(top, inner);
    domain.connect(top.phy(3), near.phy(0));
    domain.connect(inner, far);
    domain.connect(inner, sata);
    domain.powerOn();
    domain.settle();
    ses.takeAttention();
  }

  private Trace broadcasts() {
    return domain.trace(
        TraceFilter.WIRE
            .at(host)
            .and(event -> event.primitive().equals(Optional.of(Primitive.BROADCAST_SES))));
  }

  @Test
  void oneEnclosureNamesTheDisksOfBothExpanders() {
    assertThat(List.of(ses.addressIn(0), ses.addressIn(1), ses.addressIn(2)))
        .containsExactly(near.sasAddress(), far.sasAddress(), sata.sasAddress());
    assertThat(top.enclosure().slots()).containsExactly(top.phy(3), inner.phy(1), inner.phy(2));
    assertThat(host.smp(inner, Smp.reportGeneral()).await().enclosureLogicalIdentifier())
        .isNotZero()
        .isEqualTo(host.smp(top, Smp.reportGeneral()).await().enclosureLogicalIdentifier());
  }

  @Test
  void aDiskIsInstalledWhateverItsLinkDoes() {
    top.phy(3).disable();
    far.powerOff();
    inner.powerOff();
    domain.settle();

    assertThat(List.of(ses.slot(0), ses.slot(1), ses.slot(2))).containsOnly("01000000");
    assertThat(ses.addressIn(2)).isEqualTo(SasAddress.NONE);
  }

  @Test
  void aDiskThatDiesOnAnotherExpanderIsAnnouncedButItsLinkResetIsNot() {
    Trace broadcasts = broadcasts();
    inner.phy(1).linkReset();
    domain.settle();
    assertThat(broadcasts.events()).isEmpty();

    far.powerOff();
    domain.settle();
    assertThat(broadcasts.events()).hasSize(1);
  }

  @Test
  void deviceOffHoldsADiskAndItsSuccessorWithoutPower() {
    Trace broadcasts = broadcasts();
    assertThat(ses.control(2, "80000010")).isEqualTo("GOOD");
    sata.powerOn();
    domain.settle();
    assertThat(List.of(sata.isPowered(), host.sees(sata))).containsOnly(false);
    assertThat(ses.slot(2)).isEqualTo("07000010");
    assertThat(broadcasts.events()).hasSize(1);
    assertThatThrownBy(() -> sata.phy(0).linkReset()).hasMessageContaining("its slot");

    sata.phy(0).cable().orElseThrow().remove();
    SasDisk spare = domain.addSasDisk("spare");
    domain.connect(inner, spare);
    assertThat(List.of(sata.isPowered(), spare.isPowered())).containsExactly(true, false);

    ses.control(2, "80000000");
    domain.settle();
    assertThat(host.sees(spare)).isTrue();
    assertThat(ses.slot(2)).isEqualTo("11000000");
  }

  @Test
  void slotPowerDoesNotStartADiskThatWasSwitchedOff() {
    near.powerOff();
    ses.control(0, "80000010");
    ses.control(0, "80000000");

    assertThat(near.isPowered()).isFalse();
  }

  @Test
  void aHostOnASlotsPhyKeepsItsOwnPower() {
    Initiator guest = domain.addInitiator("guest", 1);
    near.phy(0).cable().orElseThrow().remove();
    domain.connect(guest.phy(0), top.phy(3));

    ses.control(0, "80000010");

    assertThat(guest.isPowered()).isTrue();
  }

  @Test
  void whatHostsSetLastsUntilTheLastExpanderLosesPower() {
    ses.control(0, "80000210");

    top.powerOff();
    assertThat(List.of(chassis.slot(0).isLocating(), near.isPowered()))
        .containsExactly(true, false);
    inner.powerOff();
    assertThat(List.of(chassis.slot(0).isLocating(), near.isPowered()))
        .containsExactly(false, true);
  }

  @Test
  void theLastPowerSupplyTakesTheShelfWithIt() {
    List<Device> inside = List.of(top, inner, near, far, sata);
    Trace broadcasts = broadcasts();
    chassis.powerSupply(0).setFailed(true);
    domain.settle();
    assertThat(inside).allMatch(Device::isPowered);
    assertThat(broadcasts.events()).hasSize(1);

    chassis.powerSupply(1).setFailed(true);
    domain.settle();
    assertThat(inside).noneMatch(Device::isPowered).noneMatch(host::sees);

    chassis.powerSupply(0).setFailed(false);
    domain.settle();
    assertThat(inside).allMatch(host::sees);
    assertThat(ses.takeAttention()).isEqualTo("06/29/01");
  }

  @Test
  void eachHostResetsSwapForItself() {
    Initiator guest = domain.addInitiator("guest", 1);
    domain.connect(guest, top);
    Cable cable = far.phy(0).cable().orElseThrow();
    cable.unplug();
    cable.plug();
    domain.settle();
    Ses other = new Ses(guest, top.enclosure());
    other.takeAttention();

    ses.control(1, "90000000");

    assertThat(List.of(ses.slot(1), other.slot(1))).containsExactly("01000000", "11000000");
  }

  @Test
  void zoningHidesTheSlotsOfAnotherExpanderToo() {
    host.zone(zones -> zones.allow(host, far, top.enclosure())).await();
    domain.settle();

    assertThat(List.of(ses.slot(0), ses.slot(1), ses.slot(2)))
        .containsExactly("08000000", "01000000", "08000000");
    assertThat(ses.control(2, "80000010")).isEqualTo("05/26/00");
    assertThat(sata.isPowered()).isTrue();
    assertThat(List.of(ses.control(1, "80000010"), ses.control(1, "80000000")))
        .containsOnly("GOOD");
  }

  @Test
  void misuseNamesItsCauseAndLeavesTheChassisAsItWas() {
    assertThatThrownBy(() -> add(wiring -> wiring.slots(0, 1)))
        .hasMessageContaining("box slot 0 already has a phy on side 0");
    assertThatThrownBy(() -> add(wiring -> wiring.side(1).slots(2, 0, 1)))
        .hasMessageContaining("box has no slot 3");
    assertThatThrownBy(() -> add(wiring -> wiring.side(1).slots(0, 0, 4)))
        .hasMessageContaining("no phy 4");
    assertThatThrownBy(() -> add(wiring -> wiring.side(2))).hasMessageContaining("no side 2");
    assertThatThrownBy(() -> add(wiring -> wiring.connector(0, 1)))
        .hasMessageContaining("no connector 0");
    assertThatThrownBy(
            () ->
                domain.addExpander(
                    "e", 4, o -> o.chassis(chassis, wiring -> {}).enclosureIdentifier(5)))
        .hasMessageContaining("box already has the identifier");
    assertThatThrownBy(
            () -> Domain.create().addExpander("e", 4, o -> o.chassis(chassis, wiring -> {})))
        .hasMessageContaining("another domain");
    assertThatThrownBy(() -> domain.addChassis("big", 255)).hasMessageContaining("0 to 254 slots");
    assertThatThrownBy(() -> chassis.powerSupply(2))
        .hasMessageContaining("its power supplies are 0 to 1");

    add(wiring -> wiring.side(1).slots(0, 0, 1, 2));
  }

  private void add(Consumer<ChassisWiring> wiring) {
    domain.addExpander("e", 4, options -> options.chassis(chassis, wiring));
  }
}
