package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.SataDiskOptions;
import org.sassim.domain.scsi.Media;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.TaskFunction;

/** Mode pages, FUA, VERIFY and self-tests of a SATA disk, and the ATA commands that they become. */
class TranslatedSettingsTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

  private final Rack rack = new Rack();
  private final List<AtaCommand> heard = new ArrayList<>();

  private void start(Consumer<SataDiskOptions> choices) {
    rack.diskOptions =
        options ->
            choices.accept(
                options
                    .capacity(3L << 40)
                    .deviceServer(
                        (disk, builtIn) ->
                            command -> {
                              heard.add(command);
                              return builtIn.execute(command);
                            }));
    rack.start();
    send("00 00 00 00 00 00");
    heard.clear();
  }

  @AfterEach
  void verify() {
    rack.verify();
  }

  private ScsiResult send(String cdb) {
    return rack.red.scsi(rack.disk, ScsiRequest.of(HEX.parseHex(cdb)).withDataIn(1_024)).await();
  }

  private ScsiResult send(String cdb, byte[] data) {
    return rack.red.scsi(rack.disk, ScsiRequest.of(HEX.parseHex(cdb)).withDataOut(data)).await();
  }

  private ScsiResult select(String pages) {
    byte[] list = HEX.parseHex("00 00 00 00 " + pages);
    return send("15 10 00 00 %02x 00".formatted(list.length), list);
  }

  private static String caching(String byte2, String byte12) {
    return "08 12 " + byte2 + " 00".repeat(9) + " " + byte12 + " 00".repeat(7);
  }

  @Test
  void theCachingPageShowsWhatAnyCommandHasToldTheDisk() {
    start(options -> {});
    assertThat(HEX.formatHex(send("1a 00 08 00 ff 00").data()))
        .isEqualTo("1f 00 10 08 ff ff ff ff 00 00 02 00 " + caching("04", "00"));

    rack.ata(AtaCommand.setFeatures(0x82));

    assertThat(HEX.formatHex(send("5a 08 08 00 00 00 00 00 ff 00").data()))
        .isEqualTo("00 1a 00 10 00 00 00 00 " + caching("00", "00"));
    assertThat(HEX.formatHex(send("1a 08 48 00 ff 00").data())).endsWith(caching("04", "20"));
    assertThat(HEX.formatHex(send("1a 08 88 00 ff 00").data())).endsWith(caching("04", "00"));
  }

  @Test
  void modeSelectSendsWhatDiffersAndNothingOfABadList() {
    start(options -> {});

    assertThat(
            select(caching("00", "20") + " 0a 0a 02 10 08 00 00 00 00 00 00 00")
                .sense()
                .additionalCode())
        .isEqualTo(0x2600);
    assertThat(select(caching("04", "20")).isGood()).isTrue();
    assertThat(select(caching("00", "00")).isGood()).isTrue();

    assertThat(heard)
        .filteredOn(command -> command.code() == 0xEF)
        .map(AtaCommand::features)
        .containsExactly(0x55, 0x82, 0xAA);
  }

  @Test
  void descriptorSenseNamesABlockBeyond32BitsUntilAReset() {
    start(options -> options.badBlocks(0x1_0000_0002L));
    String read = "88 00 00 00 00 01 00 00 00 02 00 00 00 01 00 00";

    select("0a 0a 06 10 00 00 00 00 00 00 00 00");
    assertThat(HEX.formatHex(send(read).sense().bytes()))
        .isEqualTo("72 03 11 00 00 00 00 0c 00 0a 80 00 00 00 00 01 00 00 00 02");

    rack.red.manage(rack.disk, TaskFunction.LOGICAL_UNIT_RESET).await();
    assertThat(send(read).sense().bytes()[0]).isEqualTo((byte) 0x70);
  }

  @ParameterizedTest
  @CsvSource({"32, 00, false", "32, 08, true", "0, 00, false", "0, 08, true"})
  void onlyAWriteWithFuaOutlastsThePower(int queueDepth, String byte1, boolean kept) {
    start(options -> options.queueDepth(queueDepth).media(Media.HDD_7200).writeCache(1 << 20));

    send("2a " + byte1 + " 70 00 00 00 00 00 01 00", Rack.pattern(1));
    rack.disk.powerOff();
    rack.start();

    assertThat(rack.red.read(rack.disk, 0x7000_0000L, 1).await())
        .isEqualTo(kept ? Rack.pattern(1) : new byte[512]);
  }

  @Test
  void verifyReadsTheMediumOrComparesIt() {
    start(options -> options.badBlocks(0x10003));
    byte[] data = Rack.pattern(2);

    assertThat(send("2e 00 00 00 00 01 00 00 02 00", data).isGood()).isTrue();
    assertThat(heard).map(AtaCommand::code).containsExactly(0x61, 0x42);
    assertThat(send("af 02 00 00 00 01 00 00 00 02 00 00", data).isGood()).isTrue();
    data[700] ^= 1;
    Sense differs = send("2f 02 00 00 00 01 00 00 02 00", data).sense();
    Sense bad = send("8f 00 00 00 00 00 00 00 00 00 00 02 00 00 00 00").sense();

    assertThat(HEX.formatHex(differs.bytes()))
        .startsWith("f0 00 0e 00 00 02 bc 0a 00 00 00 00 1d 00");
    assertThat(HEX.formatHex(bad.bytes())).startsWith("f0 00 03 00 01 00 03 0a 00 00 00 00 11 00");
  }

  @ParameterizedTest
  @CsvSource({"d8, b0", "d9, 42"})
  void theDefaultSelfTestIsThatOfSmartOrElseSomeVerifies(String smart, String code) {
    start(options -> {});
    rack.ata(AtaCommand.of(0xB0).withFeatures(Integer.parseInt(smart, 16)).withLba(0xC24F00));

    assertThat(send("1d 04 00 00 00 00").isGood()).isTrue();
    assertThat(Iterables.getLast(heard).code()).isEqualTo(Integer.parseInt(code, 16));

    rack.disk.damageBlock(0);
    Sense sense = send("1d 04 00 00 00 00").sense();
    assertThat(List.of(sense.key(), sense.additionalCode()))
        .containsExactly(SenseKey.HARDWARE_ERROR, 0x3E03);
  }

  @Test
  void theRotationRateIsThatOfWord217() {
    start(options -> options.media(Media.HDD_7200));

    assertThat(HEX.formatHex(send("12 01 b1 00 06 00").data())).isEqualTo("00 b1 00 3c 1c 20");
  }

  @Test
  void anImmediateStartEndsBeforeTheDiskSpins() {
    start(options -> options.spinUpTime(Duration.ofSeconds(2)));
    send("1b 00 00 00 00 00");

    assertThat(send("1b 01 00 00 01 00").isGood()).isTrue();
    assertThat(rack.disk.isSpinning()).isFalse();
    assertThat(send("00 00 00 00 00 00").isGood()).isTrue();
    assertThat(rack.disk.isSpinning()).isTrue();
  }
}
