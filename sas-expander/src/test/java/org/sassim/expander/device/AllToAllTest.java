package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.xl.XlTransition;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;

/** Real link and port layers, all sending to each other through a random tree of expanders. */
class AllToAllTest {
  private static final int FRAMES = 12;

  /** Far below the 1 ms timeouts times the devices, and far above one round of all requests. */
  private static final long LONGEST_WAIT = 3 * Ticks.MILLISECOND;

  @Property(tries = 25)
  void everyFrameArrivesAndNoRequestStarves(@ForAll long seed) {
    Random random = new Random(seed);
    Fabric fabric = new Fabric();
    int expanders = 1 + random.nextInt(4);
    List<Fabric.Node> nodes = Stream.generate(fabric::addExpander).limit(expanders).toList();
    int[] parents = new int[expanders];
    for (int i = 1; i < expanders; i++) {
      parents[i] = random.nextInt(i);
      for (int lanes = 1 + random.nextInt(3); lanes > 0; lanes--) {
        nodes.get(i).connect(nodes.get(parents[i]), anyRate(random));
      }
    }
    int[] homes = random.ints(3 + random.nextInt(6), 0, expanders).toArray();
    List<Device> devices =
        IntStream.range(0, homes.length)
            .mapToObj(i -> new Device(fabric, nodes.get(homes[i]), i, random))
            .toList();
    devices.forEach(device -> device.ports.powerOn());
    fabric.powerOn();
    for (int i = 0; i < homes.length; i++) {
      for (int at = 0; at < expanders; at++) {
        if (at != homes[i]) {
          nodes.get(at).route(nodes.get(nextHop(parents, at, homes[i])).address, Fabric.address(i));
        }
      }
    }

    List<Flow> flows = new ArrayList<>();
    for (Device from : devices) {
      devices.stream()
          .filter(to -> !to.equals(from))
          .forEach(to -> flows.add(new Flow(fabric, from, to, random)));
    }
    fabric.simulation.settle();

    assertThat(devices)
        .allSatisfy(device -> assertThat(device.received).isEqualTo(FRAMES * (devices.size() - 1)));
    assertThat(flows).allSatisfy(flow -> assertThat(flow.longestWait).isLessThan(LONGEST_WAIT));
    assertThat(fabric.taken(XlTransition.XL9_BREAK_ANSWERED)).isZero();
  }

  private static LinkRate anyRate(Random random) {
    return LinkRate.values()[random.nextInt(3)];
  }

  private static int nextHop(int[] parents, int from, int to) {
    for (int below = to; below != 0; below = parents[below]) {
      if (parents[below] == from) {
        return below;
      }
    }
    return parents[from];
  }

  private static final class Device {
    final SasPorts ports;
    int received;

    Device(Fabric fabric, Fabric.Node home, int number, Random random) {
      Site site = fabric.simulation.site("device" + number);
      SasAddress address = Fabric.address(number);
      ports = new SasPorts(site, address, new SasPorts.Listener() {});
      Set<Protocol> ssp = Set.of(Protocol.SSP);
      for (int phy = random.nextInt(2); phy >= 0; phy--) {
        ports.addPhy(
            site.phy(phy),
            home.cable(site.phy(phy), anyRate(random)),
            IdentifyFrame.of(DeviceType.END_DEVICE, ssp, ssp, address, address, phy));
      }
      ports.attach(Protocol.SSP, Role.TARGET, (source, frame, length, balanced) -> received++);
    }
  }

  /**
   * Sends frames one by one, with a pause after each so that most need a connection of their own.
   */
  private static final class Flow implements FrameRequest.Sender {
    private final Simulation simulation;
    private final Random random;
    private final Timer pause;
    private int acknowledged;
    long longestWait;

    Flow(Fabric fabric, Device from, Device to, Random random) {
      this.simulation = fabric.simulation;
      this.random = random;
      FrameRequest request = new FrameRequest(Protocol.SSP, Role.INITIATOR, this);
      request.address(Route.to(to.ports.sasAddress()), 1);
      request.setFrame(new byte[64], 64, /* interlocked= */ true);
      pause =
          simulation.site("flow").timer("its next frame", () -> from.ports.transmitFrame(request));
      pause.start(0);
    }

    @Override
    public void transmissionFailed(Failure failure) {
      throw new AssertionError(failure);
    }

    @Override
    public void transmissionStatus(TransmissionStatus status) {
      assertThat(status)
          .isIn(TransmissionStatus.FRAME_TRANSMITTED, TransmissionStatus.ACK_RECEIVED);
      if (status == TransmissionStatus.ACK_RECEIVED) {
        longestWait = Math.max(longestWait, simulation.now() - pause.deadline());
        if (++acknowledged < FRAMES) {
          pause.start(random.nextLong(5 * Ticks.MICROSECOND));
        }
      }
    }
  }
}
