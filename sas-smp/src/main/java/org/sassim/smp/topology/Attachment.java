package org.sassim.smp.topology;

import java.util.Optional;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.DiscoverResponse;

/**
 * The far end of a phy's link, as DISCOVER reports it.
 *
 * @param phy the identifier of the attached phy
 * @param logicalRate the fastest connection that the link can carry
 */
public record Attachment(
    Topology.Device device, int phy, LinkRate physicalRate, LinkRate logicalRate) {
  /**
   * Reads a response; empty for a refusal, or a phy without a device. The device type decides,
   * since some expanders leave the old address on an empty phy.
   */
  public static Optional<Attachment> of(DiscoverResponse response) {
    if (!response.isAccepted() || response.attachedDeviceType() == DeviceType.NONE) {
      return Optional.empty();
    }
    boolean sata = response.attachedSataDevice();
    Topology.Device device =
        new Topology.Device(
            response.attachedSasAddress(),
            response.attachedDeviceType(),
            response.attachedInitiatorProtocols(),
            sata ? Set.of() : response.attachedTargetProtocols(),
            sata);
    int phy = sata ? 0 : response.attachedPhyIdentifier();
    // SAS-1.1 has only the field that became the logical link rate.
    Optional<LinkRate> physical = response.negotiatedPhysicalLinkRate().linkRate();
    return response
        .negotiatedLogicalLinkRate()
        .linkRate()
        .map(logical -> new Attachment(device, phy, physical.orElse(logical), logical));
  }

  /** The SAS address of the attached port. */
  public SasAddress sasAddress() {
    return device.sasAddress();
  }
}
