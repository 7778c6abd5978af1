package org.sassim.testkit.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The library's own firmware is only the first user of the exported hardware. */
class FirmwareImportsTest {
  /** Each with the packages beneath it. */
  private static final List<String> FIRMWARE =
      List.of(
          // The host's driver.
          "org.sassim.domain.driver",
          "org.sassim.domain.sat",
          "org.sassim.transport.queue",
          "org.sassim.smp.zoning",
          // The expander's firmware.
          "org.sassim.domain.firmware",
          "org.sassim.domain.scsi.diagnostic",
          "org.sassim.domain.scsi.enclosure",
          "org.sassim.expander.firmware",
          "org.sassim.smp.server",
          // Both.
          "org.sassim.smp.discover.process",
          "org.sassim.transport.scsi.server");

  /** Layouts of frames and data, which know of no device and no time. */
  private static final List<String> FORMATS =
      List.of(
          "org.sassim.link.layout",
          "org.sassim.smp.layout",
          "org.sassim.transport.layout",
          "org.sassim.transport.scsi.layout");

  /** It is exported, but leads to every other device. */
  private static final String FRONT_DOOR = "org.sassim.domain";

  private static final Set<String> EXPORTED = Sources.exportedPackages();
  private static final Pattern TYPE = Pattern.compile("(org\\.sassim(?:\\.[a-z]\\w*)+)\\.[A-Z]");
  private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?\\*/");

  private final List<Sources.Source> sources = Sources.types();

  @Test
  void firmwareNamesOnlyWhatIsExportedOtherFirmwareAndFormats() {
    assertThat(sources)
        .extracting(Sources.Source::packageName)
        .containsAll(FIRMWARE)
        .containsAll(FORMATS);
    assertThat(
            sources.stream()
                .filter(source -> isIn(FIRMWARE, source.packageName()))
                .flatMap(FirmwareImportsTest::trespasses))
        .isEmpty();
  }

  @Test
  void formatsHaveNoWayToTheSimulation() {
    assertThat(
            sources.stream()
                .filter(source -> isIn(FORMATS, source.packageName()))
                .flatMap(FirmwareImportsTest::packagesNamedBy))
        .isNotEmpty()
        .allMatch(named -> isOpen(named) || named.equals("org.sassim.link.frame"));
  }

  @Test
  void plantedTrespassesAreFound() {
    String text =
        """
        import static org.sassim.phy.kernel.Ticks.SECOND;
        import org.sassim.domain.Expander;
        import org.sassim.expander.chip.ExpanderChip;
        class Planted { org.sassim.expander.device.Bpp bpp; }
        """;
    assertThat(trespasses(new Sources.Source("org.sassim.expander.firmware", "Planted", text)))
        .containsExactly(
            "Planted uses org.sassim.phy.kernel",
            "Planted uses org.sassim.domain",
            "Planted uses org.sassim.expander.device");
  }

  private static Stream<String> trespasses(Sources.Source source) {
    return packagesNamedBy(source)
        .filter(named -> !isOpen(named) && !isIn(FIRMWARE, named))
        .map(named -> source.simpleName() + " uses " + named);
  }

  private static Stream<String> packagesNamedBy(Sources.Source source) {
    return Sources.matches(TYPE, COMMENT.matcher(source.text()).replaceAll("")).distinct();
  }

  private static boolean isOpen(String name) {
    return isIn(FORMATS, name) || (EXPORTED.contains(name) && !name.equals(FRONT_DOOR));
  }

  private static boolean isIn(List<String> packages, String name) {
    return packages.stream().anyMatch(each -> name.equals(each) || name.startsWith(each + "."));
  }
}
