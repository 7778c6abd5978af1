package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.Smp;
import org.sassim.testkit.Shapes;
import org.sassim.testkit.Shelf;

@Checked
class ShapesWithEnclosureTest {
  private final Domain domain = CheckedDomains.create();
  private final Initiator host = domain.addInitiator("host", 8);

  private Ses ses(Initiator asker, Expander expander) {
    Ses ses = new Ses(asker, expander.enclosure());
    ses.takeAttention();
    return ses;
  }

  private void start(Shelf shelf) {
    shelf.expanders().forEach(expander -> domain.connect(host, expander, 4));
    domain.powerOn();
    domain.settle();
  }

  private void checkBays(Shelf shelf, int bays) {
    assertThat(shelf.disks()).hasSize(bays);
    for (int side = 0; side < shelf.expanders().size(); side++) {
      Ses ses = ses(host, shelf.expanders().get(side));
      for (int bay = 0; bay < bays; bay++) {
        assertThat(host.sees(shelf.disk(bay).port(side))).isTrue();
        assertThat(ses.addressIn(bay)).isEqualTo(shelf.disk(bay).port(side).sasAddress());
      }
    }
  }

  @Test
  void eachShelfOfACascadeIsAnEnclosureOfItsOwn() {
    List<Shelf> shelves = Shapes.cascade(domain, "shelf", 2, options -> options.enclosure());
    start(shelves.get(0));

    shelves.forEach(shelf -> checkBays(shelf, 24));
    assertThat(shelves)
        .extracting(
            shelf ->
                host.smp(shelf.expander(), Smp.reportGeneral())
                    .await()
                    .enclosureLogicalIdentifier())
        .doesNotHaveDuplicates();
  }

  @Test
  void sixtyBaysHaveTwoPathsAndOneBackplane() {
    Shelf shelf = Shapes.sixtyBayShelf(domain, "big", options -> {}, disk -> disk.blockSize(4096));
    start(shelf);
    checkBays(shelf, 60);

    ses(host, shelf.expanders().get(1)).control(59, "80000010");
    shelf.expander().powerOff();
    domain.settle();

    assertThat(shelf.disks().stream().filter(disk -> !host.sees(disk)))
        .containsExactly(shelf.disk(59));
    assertThat(host.read(shelf.disk(41), 0, 1).await()).hasSize(4096);
  }

  @Test
  void theTenantsOfASwitchSeeOnlyTheirOwnSlots() {
    Initiator guest = domain.addInitiator("guest", 1);
    Expander zoned =
        Shapes.zonedSwitch(
            domain,
            "switch",
            List.of(
                List.of(host, domain.addSasDisk("mine")),
                List.of(guest, domain.addSataDisk("theirs"))),
            options -> options.enclosure());
    domain.powerOn();
    domain.settle();

    Ses own = ses(host, zoned);
    Ses other = ses(guest, zoned);
    assertThat(List.of(own.slot(0), own.slot(1), other.slot(0), other.slot(1)))
        .containsExactly("01000000", "08000000", "08000000", "01000000");
  }

  @Test
  void namedSlotsTakeThePlaceOfTheBaysAndAPlainShelfHasNoFurtherPhy() {
    Shelf named = Shapes.shelf(domain, "named", options -> options.enclosure(35, 8));

    assertThat(named.expander().enclosure().slots())
        .extracting(Phy::identifier)
        .containsExactly(35, 8);
    assertThat(named.expander().enclosure().virtualPhy().identifier()).isEqualTo(36);
    assertThat(Shapes.shelf(domain, "plain").expander().phys()).hasSize(36);
  }
}
