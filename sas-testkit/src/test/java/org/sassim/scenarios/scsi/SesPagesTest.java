package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;

/** Microcode downloads, and the pages that an enclosure refuses. */
class SesPagesTest {
  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final SasDisk disk = domain.addSasDisk("disk");
  private Expander jbod;
  private Ses ses;

  private void start(Consumer<ExpanderOptions> options) {
    jbod = domain.addExpander("jbod", 3, chosen -> options.accept(chosen.enclosure(1)));
    domain.connect(host, jbod);
    domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    ses = new Ses(host, jbod.enclosure());
    ses.takeAttention();
  }

  /** Sends four bytes of an image. */
  private String download(int mode, int offset, int imageLength) {
    return ses.send(
        hex(
            "0E 00 0018 00000000 %02X 0000 00 %08X %08X 00000004 01020304"
                .formatted(mode, offset, imageLength)));
  }

  /** The status and the additional status, and the expected offset. */
  private String progress() {
    byte[] page = ses.page(0x0E);
    return HexFormat.of().formatHex(page, 10, 12) + " at " + ByteBuffer.wrap(page).getInt(20);
  }

  private List<String> state() {
    return List.of(HexFormat.of().formatHex(ses.page(2)), progress(), "power " + disk.isPowered());
  }

  @Test
  void aDownloadEndsInReducedFunctionalityWhichOnlyDelaysARead() {
    start(options -> {});
    host.read(disk, 0, 1).await();
    download(0x07, 0, 8);
    assertThat(progress()).isEqualTo("0100 at 4");
    Duration start = domain.now();
    download(0x07, 4, 8);
    assertThat(List.of(progress(), progress())).containsExactly("1000 at 0", "0000 at 0");

    domain.runFor(Duration.ofMillis(6_990));
    assertThat(host.read(disk, 0, 1).await()).hasSize(512);

    assertThat(domain.now().minus(start))
        .isBetween(Duration.ofSeconds(7), Duration.ofMillis(7_100));
    assertThat(ses.takeAttention()).isEqualTo("06/3F/01");
  }

  @Test
  void aDownloadJoinsAReductionThatIsAnnouncedAlready() {
    start(options -> {});
    jbod.reduceFunctionality(Duration.ofMillis(100));

    assertThat(List.of(download(0x06, 0, 4), download(0x06, 0, 4))).containsOnly("GOOD");

    domain.runFor(Duration.ofSeconds(3));
    assertThat(List.of(ses.takeAttention(), ses.takeAttention()))
        .containsExactly("06/3F/01", "GOOD");
  }

  @Test
  void anExpanderOfSas11TakesMicrocodeToo() {
    start(options -> options.sas11());
    download(0x07, 0, 4);

    domain.runFor(Duration.ofSeconds(8));

    assertThat(ses.takeAttention()).isEqualTo("06/3F/01");
  }

  @ParameterizedTest
  @CsvSource({
    "7, 8, 12, 800c at 0",
    "6, 4, 12, 8008 at 0",
    "7, 4, 16, 8010 at 0",
    "15, 0, 0, 8500 at 0",
    "7, 0, 8, 0100 at 4"
  })
  void aPageOutOfSequenceEndsTheDownload(int mode, int offset, int length, String progress) {
    start(options -> {});
    download(0x07, 0, 12);

    assertThat(download(mode, offset, length)).isEqualTo("GOOD");

    assertThat(progress()).isEqualTo(progress);
  }

  @ParameterizedTest
  @CsvSource({
    "01 00 0004 00000000, 26", // These can only be received.
    "07 00 0004 00000000, 26",
    "0A 00 0004 00000000, 26",
    "0D 00 0000, 26",
    "04 00 0004 00000000, 26", // Unknown.
    "02 00, 24",
    "02 00 0000, 26",
    "02 00 000C 00000000 00000000 80000210, 26", // Too few elements.
    "02 00 001C 00000000 00000000 80000210, 24", // Cut off.
    "02 00 001C 00000001 00000000 80000210 00000000 00000000 00000000 00000000, 26",
    "0E 00 0004 00000000, 26",
    "0E 01 0018 00000000 07000000 00000004 00000008 00000004 01020304, 26",
    "0E 00 0018 00000001 07000000 00000004 00000008 00000004 01020304, 26",
    "0E 00 0018 00000000 05000000 00000004 00000008 00000004 01020304, 26",
    "0E 00 0018 00000000 07000001 00000004 00000008 00000004 01020304, 26",
    "0E 00 0018 00000000 07000000 00000002 00000008 00000004 01020304, 26",
    "0E 00 0018 00000000 07000000 00000008 00000008 00000004 01020304, 26",
    "0E 00 0018 00000000 07000000 00000000 FFFFFFFF 00000004 01020304, 26",
    "0E 00 0018 00000000 07000000 00000000 00000008 00000008 01020304, 26",
    "0E 00 0018 00000000 07000000 00000004 00000008 00000000 01020304, 26"
  })
  void aBadPageIsRefusedAndChangesNothing(String page, String code) {
    start(options -> {});
    download(0x07, 0, 8);
    List<String> before = state();

    assertThat(ses.send(hex(page))).isEqualTo("05/" + code + "/00");

    assertThat(state()).isEqualTo(before);
  }

  @Test
  void onlyTheListedPagesCanBeReceived() {
    start(options -> {});

    assertThat(ses.page(0x0D)).isEqualTo(hex("0D 00 0008 01 02 07 0A 0D 0E 0000"));
    for (int code = 0; code <= 0xFF; code++) {
      boolean listed = Set.of(0, 1, 2, 7, 0x0A, 0x0D, 0x0E).contains(code);
      assertThat(outcome(ses.receive(code))).isEqualTo(listed ? "GOOD" : "05/24/00");
    }
  }

  @Property(tries = 100)
  void anyPageIsTakenOrRefusedWhole(
      @ForAll boolean microcode,
      @ForAll @Size(min = 20, max = 28) List<@IntRange(max = 7) Integer> choices) {
    SesPagesTest fresh = new SesPagesTest();
    fresh.start(options -> {});
    byte[] likely = hex("00 00 00 04 07 90 FF 10");
    ByteBuffer page = ByteBuffer.allocate(8 + choices.size());
    page.putInt((microcode ? 0x0E00_0004 : 0x0200_0004) + choices.size()).putInt(0);
    choices.forEach(choice -> page.put(likely[choice]));
    List<String> before = fresh.state();

    String outcome = fresh.ses.send(page.array());

    if (!outcome.equals("GOOD")) {
      assertThat(outcome).isEqualTo("05/26/00");
      assertThat(fresh.state()).isEqualTo(before);
    }
  }
}
