package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.port.SasPorts;
import org.sassim.smp.topology.Topology;

/** A disk with two SSP target ports that lead to the same logical units. */
public final class SasDisk extends Device {
  private static final ImmutableSet<Protocol> PROTOCOLS = ImmutableSet.of(Protocol.SSP);

  /** One port of a disk, which as a target picks the path. */
  public final class Port implements Target {
    private final int index;
    private final SasPorts layer;

    private Port(int index, SasAddress address) {
      this.index = index;
      this.layer = new SasPorts(site().part("port " + index), address, new SasPorts.Listener() {});
    }

    /** The disk that has this port. */
    public SasDisk disk() {
      return SasDisk.this;
    }

    @Override
    public SasAddress sasAddress() {
      return layer.sasAddress();
    }

    @Override
    public String toString() {
      return disk() + " port " + index;
    }
  }

  private final List<Port> ports = new ArrayList<>();
  private final ImmutableList<Phy> phys;

  SasDisk(Domain domain, String name, SasDiskOptions options) {
    super(domain, name);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int index = 0; index < SasDiskOptions.PORTS; index++) {
      Port port = new Port(index, SasAddress.of(options.address.toLong() + index));
      ports.add(port);
      IdentifyFrame identity =
          IdentifyFrame.of(
              DeviceType.END_DEVICE,
              Set.of(),
              PROTOCOLS,
              options.deviceName(),
              port.sasAddress(),
              index);
      made.add(newPhy(index, options.phySettings, port.layer, options.ofItsAge(identity)));
    }
    phys = made.build();
  }

  /** Port 0 or 1. */
  public Port port(int index) {
    checkArgument(
        index >= 0 && index < ports.size(), "%s has ports 0 and 1, and no port %s", this, index);
    return ports.get(index);
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  @Override
  void start() {
    ports.forEach(port -> port.layer.powerOn());
  }

  @Override
  void stop() {
    ports.forEach(port -> port.layer.powerOff());
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, Set.of(), PROTOCOLS, /* sata= */ false);
  }
}
