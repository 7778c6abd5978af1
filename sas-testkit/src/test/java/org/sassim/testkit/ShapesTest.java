package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;

@ExtendWith(SasExtension.class)
class ShapesTest {
  @Test
  void aCascadeLeadsToEveryDisk(Domain domain) {
    Initiator host = domain.addInitiator("host", 4);
    List<Shelf> shelves = Shapes.cascade(domain, "jbod", 3);
    domain.connect(host, shelves.get(0).expander(), 4);
    domain.powerOn();
    domain.settle();

    assertThat(host).hasTrueTopology().reaches(shelves.get(2).disk(23));
    assertThat(host.topology())
        .hasNoProblems()
        .hasLink(shelves.get(1).expander(), shelves.get(2).expander(), 4, LinkRate.G3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelves.get(0).disk(24))
        .withMessageContaining("no bay 24");
  }

  @Test
  void aDualPathShelfHasAPortOfEachDiskOnEachPath(Domain domain) {
    Shelf shelf = Shapes.dualPathShelf(domain, "shelf");
    Initiator left = domain.addInitiator("left", 1);
    Initiator right = domain.addInitiator("right", 1);
    domain.connect(left, shelf.expanders().get(0));
    domain.connect(right, shelf.expanders().get(1));
    domain.powerOn();
    domain.settle();

    assertThat(left).sees(shelf.disk(3).port(0)).doesNotSee(shelf.disk(3).port(1));
    assertThat(right).sees(shelf.disk(3).port(1)).doesNotSee(left);
  }

  @Test
  void aZonedSwitchKeepsTenantsApart(Domain domain) {
    Initiator red = domain.addInitiator("red", 2);
    Initiator blue = domain.addInitiator("blue", 4);
    SasDisk redDisk = domain.addSasDisk("red-disk");
    Shelf blueShelf = Shapes.shelf(domain, "blue-shelf");
    Shapes.zonedSwitch(
        domain, "switch", List.of(List.of(red, redDisk), List.of(blue, blueShelf.expander())));
    domain.powerOn();
    domain.settle();

    assertThat(red)
        .hasTrueTopology()
        .reaches(redDisk)
        .doesNotReach(blueShelf.disk(0), "ZONE VIOLATION");
    assertThat(blue).hasTrueTopology().reaches(blueShelf.disk(0)).doesNotSee(redDisk, red);
  }
}
