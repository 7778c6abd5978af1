package org.sassim.domain.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.domain.driver.DriverImage;
import org.sassim.domain.driver.DriverSettings;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.model.Failure;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.stp.StpSettings;

/** The driver against answers that the library's own disk never gives. */
class ScriptedTargetTest {
  private static final SasAddress HOST = SasAddress.of(0x10);
  private static final SasAddress TARGET = SasAddress.of(0x20);
  private static final ScsiRequest TEST_UNIT_READY = ScsiRequest.testUnitReady();

  private final Simulation simulation = new Simulation(1);
  private final VirtualPhy hostPhy = new VirtualPhy(simulation.site("host"), LinkRate.G3);
  private final VirtualPhy targetPhy = new VirtualPhy(simulation.site("target"), LinkRate.G3);
  private final SasPorts target = port("target", TARGET, targetPhy);
  private final AdapterHardware host =
      new AdapterHardware(
          simulation.site("host"),
          new StpSettings(0, 0),
          new Notifier(simulation.site("host"), phy -> false));
  private final DriverImage image = new DriverImage(new DriverSettings(), (expander, phy) -> {});
  private HostDriver driver;
  private final List<String> outcomes = new ArrayList<>();

  private SasPorts port(String name, SasAddress address, VirtualPhy phy) {
    Site site = simulation.site(name);
    SasPorts ports = new SasPorts(site, address, new SasPorts.Listener() {});
    Set<Protocol> ssp = Set.of(Protocol.SSP);
    ports.addPhy(
        site.phy(0), phy, IdentifyFrame.of(DeviceType.END_DEVICE, ssp, ssp, address, address, 0));
    return ports;
  }

  private void start(Consumer<byte[]> script) {
    target.attach(
        Protocol.SSP, Role.TARGET, (source, frame, length, balanced) -> script.accept(frame));
    VirtualPhy.join(hostPhy, targetPhy);
    Set<Protocol> ssp = Set.of(Protocol.SSP);
    host.addPhy(hostPhy, IdentifyFrame.of(DeviceType.END_DEVICE, ssp, Set.of(), HOST, HOST, 0));
    target.powerOn();
    boot();
  }

  private void boot() {
    driver = image.boot(host.powerOn(), (adapter, builtIn) -> builtIn);
    simulation.settle();
  }

  /** Answers with GOOD status if the code is null, and else with that response code. */
  private void respond(byte[] request, ResponseCode code) {
    byte[] frame = new byte[code == null ? 48 : 52];
    frame[0] = 0x07;
    if (code != null) {
      frame[34] = 1;
      frame[47] = 4;
      frame[51] = (byte) code.code();
    }
    answer(request, frame);
  }

  private void answer(byte[] request, byte[] frame) {
    System.arraycopy(request, 5, frame, 1, 3);
    System.arraycopy(request, 1, frame, 5, 3);
    System.arraycopy(request, 16, frame, 16, 2);
    FrameRequest response =
        new FrameRequest(
            Protocol.SSP,
            Role.TARGET,
            new FrameRequest.Sender() {
              @Override
              public void transmissionStatus(TransmissionStatus status) {}

              @Override
              public void transmissionFailed(Failure failure) {}
            });
    response.address(Route.to(HOST), 0);
    response.setFrame(frame, frame.length, true);
    target.transmitFrame(response);
  }

  private void send(ScsiRequest request) {
    driver
        .scsi(TARGET, request)
        .onSuccess(result -> outcomes.add(result.toString()))
        .onFailure(failure -> outcomes.add(failure.reason()));
    simulation.runFor(Ticks.MILLISECOND);
  }

  @Test
  void aLogicalUnitThatRefusesTlrControlIsSparedIt() {
    List<Integer> fields = new ArrayList<>();
    start(
        frame -> {
          fields.add(frame[10] >> 3);
          respond(frame, frame[10] == 0 ? null : ResponseCode.INVALID_FRAME);
        });
    send(TEST_UNIT_READY);
    send(TEST_UNIT_READY);
    send(TEST_UNIT_READY.withLun(Lun.of(1)));
    assertThat(fields).containsExactly(1, 0, 0, 1, 0);
    assertThat(outcomes).containsExactly("GOOD", "GOOD", "GOOD");
  }

  @Test
  void aCommandThatIsAlwaysInvalidFails() {
    start(frame -> respond(frame, ResponseCode.INVALID_FRAME));
    send(TEST_UNIT_READY);
    assertThat(outcomes).containsExactly("the target answered INVALID FRAME");
  }

  @Test
  void anOverlappedTagPutsTheOtherCommandsInDoubt() {
    start(
        frame -> {
          if (frame[0] == 0x16) {
            respond(frame, ResponseCode.FUNCTION_COMPLETE);
          } else if (frame[17] == 99) {
            respond(frame, ResponseCode.OVERLAPPED_TAG_ATTEMPTED);
          }
        });
    send(TEST_UNIT_READY);
    send(TEST_UNIT_READY.withTag(99));
    assertThat(outcomes)
        .containsExactly(
            "the target answered OVERLAPPED TAG ATTEMPTED",
            "the target dropped the command, as found after an overlapped tag");
  }

  @Test
  void tagsDoNotStartAgainAfterALossOfPower() {
    List<Byte> tags = new ArrayList<>();
    start(frame -> tags.add(frame[17]));
    send(TEST_UNIT_READY);
    host.powerOff();
    boot();
    send(TEST_UNIT_READY);
    assertThat(tags).hasSize(2).doesNotHaveDuplicates();
  }

  @Property(tries = 60)
  void anyFramesWithTheCommandsTagEndItOnce(@ForAll long seed, @ForAll boolean writes) {
    SplittableRandom random = new SplittableRandom(seed);
    ScriptedTargetTest rig = new ScriptedTargetTest();
    rig.start(
        frame -> {
          if (frame[0] == 0x06) {
            IntStream.range(0, 3).forEach(unused -> rig.respondWithAnyBytes(frame, random));
            rig.respond(frame, null);
          } else if (frame[0] == 0x16) {
            rig.respond(frame, ResponseCode.ofCode(0).orElseThrow());
          }
        });
    rig.send(writes ? TEST_UNIT_READY.withDataOut(new byte[64]) : TEST_UNIT_READY.withDataIn(64));
    rig.simulation.settle();

    assertThat(rig.outcomes).singleElement().asString().isNotBlank();
  }

  /** Most bytes are small, as the lengths and offsets that lead deeper into a decoder are. */
  private void respondWithAnyBytes(byte[] request, SplittableRandom random) {
    byte[] frame = new byte[4 * (random.nextBoolean() ? 9 : random.nextInt(6, 20))];
    for (int at = 8; at < frame.length; at++) {
      frame[at] =
          (byte) (random.nextInt(4) > 0 ? 0 : random.nextInt(random.nextBoolean() ? 4 : 256));
    }
    frame[0] = new byte[] {0x01, 0x05, 0x07, 0x07, 0x06, 0x55}[random.nextInt(6)];
    answer(request, frame);
  }
}
