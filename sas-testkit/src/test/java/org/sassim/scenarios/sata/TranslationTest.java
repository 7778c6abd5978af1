package org.sassim.scenarios.sata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.domain.SataDisk;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/** SCSI commands for a SATA disk, with the layouts of SAT-2. */
class TranslationTest {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

  private final Rack rack = new Rack();

  @BeforeEach
  void start() {
    rack.diskOptions =
        options ->
            options
                .worldWideName(0x5001_2345_6789_ABCDL)
                .identity("A MODEL OF MANY CHARACTERS", "ABCD1234")
                .capacity(3L << 40)
                .badBlocks(0x1234);
    rack.start();
  }

  private static ScsiRequest request(String cdb) {
    return ScsiRequest.of(HEX.parseHex(cdb));
  }

  private ScsiResult send(String cdb) {
    return rack.red.scsi(rack.disk, request(cdb).withDataIn(1_024)).await();
  }

  private static String text(byte[] data, int from, int to) {
    return new String(data, from, to - from, java.nio.charset.StandardCharsets.US_ASCII);
  }

  @Test
  void inquiryComesFromIdentifyData() {
    assertThat(text(send("12 00 00 00 24 00").data(), 8, 36))
        .isEqualTo("ATA     A MODEL OF MANY 1234");
    assertThat(HEX.formatHex(send("12 01 00 00 ff 00").data()))
        .isEqualTo("00 00 00 06 00 80 83 89 b0 b1");
    assertThat(text(send("12 01 80 00 ff 00").data(), 4, 24))
        .isEqualTo("500123456789ABCD" + " ".repeat(4));
    assertThat(HEX.formatHex(send("12 01 83 00 10 00").data(), 4, 16))
        .isEqualTo("01 03 00 08 50 01 23 45 67 89 ab cd");
    byte[] page = send("12 01 89 02 3c 00").data();
    assertThat(HEX.formatHex(page, 0, 4)).isEqualTo("00 89 02 38");
    assertThat(new byte[] {page[36], page[56]}).containsExactly(0x34, 0xEC);
    assertThat(Arrays.copyOfRange(page, 60, 572))
        .isEqualTo(rack.ata(AtaCommand.identifyDevice()).data());
  }

  @Test
  void aLargeDiskNeedsTheLongReadCapacity() {
    assertThat(send("00 00 00 00 00 00").isGood()).isTrue();
    assertThat(HEX.formatHex(send("25 00 00 00 00 00 00 00 00 00").data()))
        .isEqualTo("ff ff ff ff 00 00 02 00");
    assertThat(HEX.formatHex(send("9e 10 00 00 00 00 00 00 00 00 00 00 00 0c 00 00").data()))
        .isEqualTo("00 00 00 01 7f ff ff ff 00 00 02 00");
    rack.red.write(rack.disk, 0x1_7FFF_FFFFL, Rack.pattern(1)).await();
    assertThat(rack.ata(AtaCommand.readDmaExt(0x1_7FFF_FFFFL, 1)).data())
        .isEqualTo(Rack.pattern(1));
  }

  @Test
  void aTransferBeyondOneAtaCommandIsSplit() {
    rack.checker.close();
    byte[] data = Rack.pattern(65_540);

    rack.red.write(rack.disk, 0x2000, data).await();

    assertThat(Arrays.mismatch(rack.red.read(rack.disk, 0x2000, 65_540).await(), data))
        .isEqualTo(-1);
  }

  @Test
  void passThroughMovesDataInBothSizesAndDirections() {
    byte[] identity = rack.ata(AtaCommand.identifyDevice()).data();
    assertThat(send("85 08 0e 00 00 00 01 00 00 00 00 00 00 00 ec 00").data()).isEqualTo(identity);
    assertThat(send("a1 08 0e 00 01 00 00 00 00 ec 00 00").data()).isEqualTo(identity);

    ScsiRequest write = request("85 0d 06 00 00 00 02 04 01 01 02 00 03 40 35 00");
    assertThat(rack.red.scsi(rack.disk, write.withDataOut(Rack.pattern(2))).await().isGood())
        .isTrue();

    assertThat(rack.red.read(rack.disk, 0x01_0403_0201L, 2).await()).isEqualTo(Rack.pattern(2));
  }

  @Test
  void passThroughReturnsRegistersOnRequestAndOnError() {
    assertThat(HEX.formatHex(send("a1 06 20 00 00 00 00 00 00 e5 00 00").sense().bytes()))
        .isEqualTo("72 01 00 1d 00 00 00 0e 09 0c 00 00 00 ff 00 00 00 00 00 00 00 50");
    assertThat(
            HEX.formatHex(send("85 0d 0e 00 00 00 01 00 34 00 12 00 00 40 25 00").sense().bytes()))
        .isEqualTo("72 03 11 00 00 00 00 0e 09 0c 01 40 00 00 00 34 00 12 00 00 00 51");
  }

  @ParameterizedTest
  @CsvSource({
    "c0 00 00 00 00 00, 2000",
    "12 01 b2 00 ff 00, 2400",
    "00 00 00 00 00 04, 2400",
    "00 00 00 00 00 01, 2400",
    "1b 00 00 00 02 00, 2400",
    "1b 00 00 01 01 00, 2400",
    "1a 00 19 00 ff 00, 2400",
    "1a 00 08 01 ff 00, 2400",
    "1a 00 c8 00 ff 00, 3900",
    "15 11 00 00 00 00, 2400",
    "15 10 00 00 18 00, 2400",
    "1d 24 00 00 00 00, 2400",
    "1d 60 00 00 00 00, 2400",
    "1d 10 00 00 04 00, 2400",
    "2f 04 00 00 00 00 00 00 01 00, 2400",
    "91 00 00 00 00 01 80 00 00 00 00 00 00 01 00 00, 2100",
    "12 00 80 00 ff 00, 2400",
    "12 02 00 00 ff 00, 2400",
    "25 00 00 00 00 01 00 00 00 00, 2400",
    "9e 12 00 00 00 00 00 00 00 00 00 00 00 20 00 00, 2400",
    "a0 00 03 00 00 00 00 00 01 00 00 00, 2400",
    "28 00 00 00 00 00 00 00 03 00, 2400",
    "2a 00 00 00 00 00 00 00 01 00, 2400",
    "88 00 ff ff ff ff ff ff ff ff 00 00 00 01 00 00, 2100",
    "a1 1a 00 00 00 00 00 00 00 e5 00 00, 2400",
    "a1 0a 06 00 01 00 00 00 40 30 00 00, 2400"
  })
  void aBadCdbIsAnIllegalRequest(String cdb, String code) {
    Sense sense = send(cdb).sense();

    assertThat(sense.key()).isEqualTo(SenseKey.ILLEGAL_REQUEST);
    assertThat(sense.additionalCode()).isEqualTo(Integer.parseInt(code, 16));
  }

  @Test
  void anyPassThroughEndsAndTheDiskGoesOn() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      byte[] cdb = new byte[16];
      random.nextBytes(cdb);
      cdb[0] = (byte) 0x85;
      cdb[3] = 0;
      cdb[5] = 0;
      cdb[4] = (byte) (1 + random.nextInt(2));
      cdb[6] = (byte) (1 + random.nextInt(2));
      Pending<ScsiResult> result =
          rack.red.scsi(rack.disk, ScsiRequest.of(cdb).withDataOut(new byte[1_024]));
      rack.domain.settle();
      assertThat(result.isDone()).isTrue();
    }
    rack.roundTrip(rack.red, 1);
    rack.verify();
  }

  @ParameterizedTest
  @CsvSource({
    "70, 00, HARDWARE_ERROR, 4400",
    "51, 84, ABORTED_COMMAND, 4703",
    "51, 10, ILLEGAL_REQUEST, 2100",
    "51, 04, ABORTED_COMMAND, 0000"
  })
  void ataErrorsBecomeSenseData(String status, String error, SenseKey key, String code) {
    AtaResult failure = AtaResult.of(Integer.parseInt(status, 16), Integer.parseInt(error, 16));
    SataDisk failing =
        rack.domain.addSataDisk(
            "failing",
            options ->
                options.deviceServer(
                    (disk, builtIn) ->
                        command ->
                            command.code() == 0xEA
                                ? disk.scheduler().completed(failure)
                                : builtIn.execute(command)));
    rack.domain.connect(rack.jbod, failing);
    rack.start();

    Sense sense = rack.red.scsi(failing, request("35 00 00 00 00 00 00 00 00 00")).await().sense();

    assertThat(sense.key()).isEqualTo(key);
    assertThat(sense.additionalCode()).isEqualTo(Integer.parseInt(code, 16));
  }
}
