package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.Trace;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;

/** Literal bytes, laid out as in the references of docs/conformance/sata.md. */
class SataBytesTest {
  private static final HexFormat HEX = HexFormat.of();

  private final Rack rack = new Rack();

  @AfterEach
  void trafficWasClean() {
    rack.verify();
    rack.domain.close();
  }

  /** The FISes of a command, dword by dword and without their CRC; of a Data FIS, its header. */
  private List<String> fisesOf(Runnable command) {
    Trace trace = rack.wireAt(rack.disk.phy(0));
    command.run();
    rack.domain.settle();
    return trace.events().stream()
        .flatMap(event -> event.frame().stream())
        .map(fis -> HEX.formatHex(fis.bytes(), 0, fis.byteAt(0) == 0x46 ? 4 : fis.length() - 4))
        .map(hex -> hex.replaceAll("(.{8})(?=.)", "$1 "))
        .toList();
  }

  private IdentifyData identify() {
    return IdentifyData.of(rack.ata(AtaCommand.identifyDevice()).data());
  }

  @Test
  void registerFisesHaveEachFieldInItsPlace() {
    AtaResult answer =
        AtaResult.failed(0x04).withLba(0x1615_1413_1211L).withDevice(0x17).withCount(0x1918);
    rack.diskOptions =
        options ->
            options.deviceServer(
                (disk, builtIn) ->
                    command ->
                        command.code() == 0xB0
                            ? disk.scheduler().completed(answer)
                            : builtIn.execute(command));
    rack.start();
    AtaCommand command =
        AtaCommand.of(0xB0)
            .withFeatures(0x0201)
            .withLba(0x0807_0605_0403L)
            .withDevice(0x49)
            .withCount(0x0B0A);

    assertThat(fisesOf(() -> rack.ata(command)))
        .containsExactly(
            "2780b001 03040549 06070802 0a0b0000 00000000",
            "34405104 11121317 14151600 18190000 00000000");
  }

  @Test
  void aSoftResetSetsAndClearsSrstAndGetsTheSignature() {
    rack.start();

    assertThat(fisesOf(() -> rack.red.softReset(rack.disk).await()))
        .containsExactly(
            "27000000 00000000 00000000 00000004 00000000",
            "27000000 00000000 00000000 00000000 00000000",
            "34005001 01000000 00000000 01000000 00000000");
  }

  @Test
  void aPioSetupFisCarriesBothStatusesAndItsLength() {
    rack.start();

    assertThat(fisesOf(this::identify))
        .endsWith("5f605800 00000000 00000000 00000050 00020000", "46000000");
  }

  @Test
  void aQueuedWriteIsSetUpActivatedAndCompletedByItsTag() {
    rack.start();

    assertThat(fisesOf(() -> rack.ata(AtaCommand.writeFpdmaQueued(0x0102, Rack.pattern(3)))))
        .containsExactly(
            "27806103 02010040 00000000 00000000 00000000",
            "34005000 00000000 00000000 00000000 00000000",
            "41000000 00000000 00000000 00000000 00000000 00060000 00000000",
            "39000000",
            "46000000",
            "a1405000 01000000");
  }

  @Test
  void theErrorLogNamesTheTagAndTheBlockOfAFailedRead() {
    rack.diskOptions = options -> options.badBlocks(0x01_0203).mediaLatency(Duration.ofMillis(1));
    rack.start();
    rack.roundTrip(rack.red, 1);

    List<String> fises =
        fisesOf(
            () -> {
              rack.red.ata(rack.disk, AtaCommand.readFpdmaQueued(0, 1));
              rack.red.ata(rack.disk, AtaCommand.readFpdmaQueued(0x01_0202, 2));
            });

    assertThat(fises)
        .containsSubsequence(
            "27806002 02020140 00000000 08000000 00000000",
            "a1405140 00000000",
            "27802f00 10000040 00000000 01000000 00000000",
            "a1005000 ffffffff",
            "46000000");
    byte[] log = rack.ata(AtaCommand.readLogExt(0x10)).data();
    assertThat(HEX.formatHex(log, 0, 12)).isEqualTo("010051400302010000000000");
    assertThat(IntStream.range(0, 512).map(index -> log[index]).sum() & 0xFF).isZero();
  }

  @Test
  void aSetDeviceBitsFisHasNeitherBsyNorDrq() {
    rack.diskOptions =
        options ->
            options.deviceServer(
                (disk, builtIn) ->
                    command ->
                        command.isQueued()
                            ? disk.scheduler().completed(AtaResult.of(0xD8, 0))
                            : builtIn.execute(command));
    rack.start();

    assertThat(fisesOf(() -> rack.ata(AtaCommand.readFpdmaQueued(0, 1))))
        .endsWith("a1405000 01000000");
  }

  @Test
  void identifyDataClaimsWhatTheDiskHas() {
    rack.start();
    IdentifyData data = identify();

    assertThat(IntStream.of(0, 2, 47, 49, 50, 53, 63, 64, 65, 66, 67, 68).map(data::word))
        .containsExactly(0x0040, 0xC837, 0x8000, 0x2F00, 0x4000, 6, 7, 3, 120, 120, 120, 120);
    assertThat(IntStream.of(75, 76, 78, 79, 80, 88, 93, 106, 222).map(data::word))
        .containsExactly(31, 0x050E, 0x0048, 0x0040, 0x01F0, 0x407F, 0, 0x4000, 0x103F);
    assertThat(IntStream.rangeClosed(82, 87).map(data::word))
        .containsExactly(0x0069, 0x7460, 0x4123, 0x0069, 0x3440, 0x4123);
  }

  @ParameterizedTest
  @CsvSource({
    "0x03, 0x45, 88, 0x207F",
    "0x03, 0x22, 88, 0x007F",
    "0x03, 0x22, 63, 0x0407",
    "0x06, 0x00, 86, 0x3460",
    "0x10, 0x03, 79, 0x0048",
    "0x55, 0x00, 85, 0x0029",
    "0x82, 0x00, 85, 0x0049"
  })
  void aFeatureShowsInItsWord(int subcommand, int count, int word, int value) {
    rack.start();

    assertThat(rack.ata(AtaCommand.setFeatures(subcommand).withCount(count)).isGood()).isTrue();

    assertThat(identify().word(word)).isEqualTo(value);
  }

  @Test
  void onlyTheTransferModesThatTheDiskClaimsAreTaken() {
    rack.start();

    assertThat(
            IntStream.range(0, 256)
                .filter(mode -> rack.ata(AtaCommand.setFeatures(0x03).withCount(mode)).isGood()))
        .containsExactly(
            0x00, 0x01, 0x08, 0x09, 0x0A, 0x0B, 0x0C, 0x20, 0x21, 0x22, 0x40, 0x41, 0x42, 0x43,
            0x44, 0x45, 0x46);
  }

  @Test
  void incompleteIdentifyDataIsReadAgainAfterTheSpinUp() {
    byte[] incomplete = Arrays.copyOf(HEX.parseHex("44000000c837"), 512);
    boolean[] spunUp = {false};
    rack.diskOptions =
        options ->
            options
                .powersUpInStandby()
                .deviceServer(
                    (disk, builtIn) ->
                        command -> {
                          spunUp[0] |= command.code() == 0xEF && command.features() == 0x07;
                          return spunUp[0]
                              ? builtIn.execute(command)
                              : disk.scheduler().completed(AtaResult.good().withData(incomplete));
                        });
    rack.start();

    assertThat(rack.red.read(rack.disk, 0, 1).await()).hasSize(512);
  }

  @Test
  void aPioWriteInterruptsFromItsSecondBlock() {
    rack.start();
    AtaCommand write = AtaCommand.of(0x30).withCount(2).withDataOut(Rack.pattern(2));

    assertThat(fisesOf(() -> rack.ata(write)).stream().map(fis -> fis.substring(0, 4)))
        .containsExactly("2780", "5f00", "4600", "5f40", "4600", "3440");
  }
}
