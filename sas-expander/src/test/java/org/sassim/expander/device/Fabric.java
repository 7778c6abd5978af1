package org.sassim.expander.device;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.xl.XlTransition;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.VirtualPhy;

/** Expanders without firmware, joined by virtual links to each other and to scripted phys. */
final class Fabric {
  final Simulation simulation = new Simulation(1);
  private final List<Node> nodes = new ArrayList<>();
  private final List<ScriptedPhy> scripted = new ArrayList<>();

  /** An expander whose phys are handed out from the lowest as it is cabled. */
  final class Node {
    final SasAddress address;
    final ExpanderSettings.Builder settings;
    private final Site site;
    private final List<VirtualPhy> phys = new ArrayList<>();
    ExpanderCore expander;

    private Node(int number) {
      address = SasAddress.of(0x5000000000E00000L + number);
      settings = ExpanderSettings.builder(address, ExpanderSettings.MAX_PHYS);
      site = simulation.site("expander" + number);
    }

    /** Cables the next phy to a device whose address ends in this number. */
    ScriptedPhy attach(int device) {
      return attach(device, LinkRate.G3);
    }

    ScriptedPhy attach(int device, LinkRate rate) {
      Site deviceSite = simulation.site("device" + device).phy(scripted.size());
      ScriptedPhy phy = new ScriptedPhy(deviceSite, cable(deviceSite, rate), address(device));
      scripted.add(phy);
      return phy;
    }

    /** Cables the next phy, and returns the other end. */
    VirtualPhy cable(Site farSite, LinkRate rate) {
      VirtualPhy far = new VirtualPhy(farSite, rate);
      VirtualPhy.join(nextPhy(rate), far);
      return far;
    }

    void connect(Node other, LinkRate rate) {
      VirtualPhy.join(nextPhy(rate), other.nextPhy(rate));
    }

    /** Routes addresses through the port to a neighbour. */
    void route(SasAddress neighbour, SasAddress... destinations) {
      ImmutableSet<Integer> port =
          expander.portAttachedTo(neighbour).orElseThrow().phyIdentifiers();
      for (SasAddress destination : destinations) {
        assertThat(expander.expanderBasedRouteTable().put(destination, port)).isTrue();
      }
    }

    private VirtualPhy nextPhy(LinkRate rate) {
      VirtualPhy phy = new VirtualPhy(site.phy(phys.size()), rate);
      phys.add(phy);
      return phy;
    }

    private void powerOn() {
      while (phys.size() < ExpanderSettings.MAX_PHYS) {
        nextPhy(LinkRate.G3);
      }
      expander = new ExpanderCore(site, settings.build(), phys);
      expander.powerOn();
    }
  }

  static SasAddress address(int device) {
    return SasAddress.of(0x5000000000D00000L + device);
  }

  Node addExpander() {
    Node node = new Node(nodes.size());
    nodes.add(node);
    return node;
  }

  /** Brings every link up, and lets the Broadcasts of that pass. */
  void powerOn() {
    simulation.setLimits(300 * Ticks.SECOND, 1_000_000); // A livelock then fails at once.
    nodes.forEach(Node::powerOn);
    scripted.forEach(phy -> phy.link.powerOn());
    simulation.settle();
    runMicroseconds(100);
    forgetHeard();
  }

  /** Runs long enough for anything to cross the fabric, but for no timeout. */
  void run() {
    runMicroseconds(3);
  }

  void runMicroseconds(int microseconds) {
    simulation.runFor(microseconds * Ticks.MICROSECOND);
  }

  /** Opens a connection, and forgets the dialogue. */
  void connect(ScriptedPhy source, ScriptedPhy destination) {
    connect(source, source.openTo(destination), destination);
  }

  void connect(ScriptedPhy source, OpenFrame open, ScriptedPhy destination) {
    source.send(open);
    run();
    destination.send(Primitive.OPEN_ACCEPT);
    run();
    assertThat(source.heard()).endsWith(Primitive.OPEN_ACCEPT);
    destination.heard();
  }

  /** Closes a connection from both ends, and leaves what they hear for the test. */
  void close(ScriptedPhy one, ScriptedPhy other) {
    one.send(Primitive.CLOSE_NORMAL);
    other.send(Primitive.CLOSE_NORMAL);
    run();
  }

  void forgetHeard() {
    scripted.forEach(ScriptedPhy::heard);
  }

  long taken(XlTransition transition) {
    return simulation.transitionCounts().of(transition);
  }
}
