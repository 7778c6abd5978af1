package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.expander.firmware.Frame.request;
import static org.sassim.expander.firmware.Requests.discover;
import static org.sassim.expander.firmware.Requests.reportGeneral;
import static org.sassim.phy.Primitive.BROADCAST_CHANGE;
import static org.sassim.phy.Primitive.NOTIFY_ENABLE_SPINUP;

import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

/** What an expander does for the slots of its enclosure (SFF-8485, 7.2.5.3.2, 10.4.3.10). */
class EnclosureTest {
  private static final SasAddress CHASSIS = Board.address(0xC0);
  private static final int CFG = 0;
  private static final int RX = 1;
  private static final int TX = 3;

  private final Board board = new Board();
  private final ScriptedPhy host = board.attach(0, 0x0A);
  private final ScriptedPhy disk = board.attach(2, 0x20, LinkRate.G2);

  /** The indicators that are lit, such as "LOCATE 2". */
  private final Set<String> lit = new HashSet<>();

  /** Phys 2 to 5 lead to slots 0 to 3. */
  @BeforeEach
  void seat() {
    List<EnclosurePart> slots = IntStream.range(0, 4).mapToObj(this::slot).toList();
    board.enclosure =
        Optional.of(
            Reflection.newProxy(
                EnclosureHardware.class,
                (proxy, method, arguments) ->
                    switch (method.getName()) {
                      case "logicalIdentifier" -> CHASSIS;
                      case "parts" -> slots;
                      case "laneAt" -> 1;
                      default ->
                          slots.stream()
                              .filter(slot -> slot.number() + 2 == (int) arguments[0])
                              .findFirst();
                    }));
  }

  @Test
  void smpNamesTheEnclosureAndEachPhysSlot() {
    board.powerOn();

    board.accepts(host, reportGeneral()).has(12, CHASSIS).has(53, "00 04");
    board.accepts(host, discover(4)).has(45, "20 02 01");
    board.accepts(host, discover(0)).has(45, "00 00 00");
  }

  @Test
  void theFirstConfigurationRegisterCountsRegistersAndDrivesWhateverIsWritten() {
    board.powerOn();
    board.accepts(host, read(CFG, 0, 2)).has(4, "0000 A1 08");

    board.accepts(host, write(CFG, 0, "FFFF7FFF"));

    board.accepts(host, read(CFG, 0, 1)).has(4, "0000 21 08");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 1, 0",
    "0, 1, 2, 2",
    "1, 0, 2, 0",
    "3, 2, 1, 2",
    "2, 1, 1, 0",
    "4, 2, 1, 2",
    "5, 0, 1, 2"
  })
  void onlyRegistersThatExistCanBeRead(int type, int index, int count, int result) {
    board.powerOn();

    board.refuses(host, read(type, index, count), result);
  }

  @Test
  void theTransmitRegistersDriveTheIndicatorsWhileGpioIsEnabled() {
    board.powerOn();
    board.refuses(host, write(RX, 0, "00000000"), 0x02);

    board.accepts(host, write(TX, 0, "A1 A8 A0 A0"));
    board.accepts(host, write(TX, 1, "A0 A0 B0 A0"));
    assertThat(lit).containsOnly("LOCATE 0", "FAULT 1", "LOCATE 3");
    board.accepts(host, read(TX, 0, 2)).has(4, "A1 A8 A0 A0 A0 A0 B0 A0");

    board.accepts(host, write(CFG, 0, "00000000"));
    board.accepts(host, write(TX, 0, "A0 A0 A0 A0"));
    assertThat(lit).hasSize(3);
    board.accepts(host, write(CFG, 0, "00008000"));
    assertThat(lit).containsOnly("LOCATE 3");
  }

  @Test
  void anIndicatorThatSomeoneElseLitIsReadAndKept() {
    board.powerOn();
    lit.add("FAULT 0");

    board.accepts(host, write(TX, 1, "A0 A0 A0 A0"));
    assertThat(lit).containsOnly("FAULT 0");
    lit.add("LOCATE 1");

    board.accepts(host, read(TX, 0, 1)).has(4, "A8 A1 A0 A0");
  }

  @Test
  void staggeredDisksTakeTurnsToSpinUp() {
    board.firmware.stagger = new FirmwareSettings.Stagger(1, Duration.ofSeconds(1));
    board.disksAwaitSpinUp = true;
    board.switchOn();

    board.run(Duration.ofMillis(500));
    assertThat(host.heard()).containsOnlyOnce(NOTIFY_ENABLE_SPINUP);
    assertThat(disk.heard()).doesNotContain(NOTIFY_ENABLE_SPINUP);
    board.run(Duration.ofSeconds(1));
    assertThat(host.heard()).isEmpty();
    assertThat(disk.heard()).containsExactly(NOTIFY_ENABLE_SPINUP);

    host.link.disable();
    board.run(Duration.ofSeconds(2));
    assertThat(disk.heard())
        .containsExactly(BROADCAST_CHANGE, NOTIFY_ENABLE_SPINUP, NOTIFY_ENABLE_SPINUP);
  }

  private EnclosurePart slot(int number) {
    return Reflection.newProxy(
        EnclosurePart.class,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "kind" -> EnclosurePart.Kind.SLOT;
              case "number" -> number;
              case "isOn" -> lit.contains(arguments[0] + " " + number);
              default ->
                  (boolean) arguments[1]
                      ? lit.add(arguments[0] + " " + number)
                      : lit.remove(arguments[0] + " " + number);
            });
  }

  private static Frame read(int type, int index, int count) {
    return request(0x02, 1).with(2, type).with(3, index).with(4, count);
  }

  private static Frame write(int type, int index, String register) {
    return request(0x82, 2).with(2, type).with(3, index).with(4, 1).with(8, register);
  }
}
