package org.sassim.link.stp;

import com.google.common.reflect.Reflection;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;

/** Ends of SATA links, made of virtual phys so that they need no OOB sequence. */
final class SataLinks {
  private SataLinks() {}

  /** A phy that is still to be joined and powered on. */
  static VirtualPhy end(Simulation simulation, LinkRate rate, SataPhy.Port port) {
    Site site = simulation.site("near");
    VirtualPhy phy = new VirtualPhy(site, rate);
    PhyLayer sataPhy =
        Reflection.newProxy(
            PhyLayer.class,
            (proxy, method, arguments) ->
                method.getName().equals("attach")
                    ? method.invoke(phy, readyAsSata((PhyLayer.Client) arguments[0]))
                    : method.invoke(phy, arguments));
    PhyLink.ofSataDevice(site, sataPhy, new SataPhy(site, sataPhy, port));
    return phy;
  }

  static void connect(Simulation simulation, LinkRate rate, SataPhy.Port one, SataPhy.Port other) {
    VirtualPhy first = end(simulation, rate, one);
    VirtualPhy second = end(simulation, rate, other);
    VirtualPhy.join(first, second);
    first.powerOn();
    second.powerOn();
  }

  private static PhyLayer.Client readyAsSata(PhyLayer.Client client) {
    return Reflection.newProxy(
        PhyLayer.Client.class,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "startReceiver" -> null;
              case "ready" -> {
                client.sataReady();
                yield null;
              }
              default -> method.invoke(client, arguments);
            });
  }

  /** One side of an expander, which has only a channel. */
  static final class Hop implements SataPhy.Port {
    SataChannel channel;

    @Override
    public void linkUp(SataChannel started, LinkRate rate) {
      channel = started;
    }

    @Override
    public void linkDown() {}
  }
}
