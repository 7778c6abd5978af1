package org.sassim.port.hardware;

import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;

/** What is attached to a phy, in its own words. Only the library implements this. */
public interface LinkPartner {
  /** Its address. A SATA device has none, and gets one from the phy that it is attached to. */
  SasAddress sasAddress();

  /** Its device type. */
  DeviceType deviceType();

  /** The identifier of its phy. */
  int phyIdentifier();

  /** The protocols for which it is an initiator port. */
  Set<Protocol> initiators();

  /** The protocols for which it is a target port. */
  Set<Protocol> targets();

  /** Whether it is a SATA device. */
  boolean isSata();

  /**
   * A copy of its IDENTIFY address frame as that arrived, or of a SATA device's first Register -
   * Device to Host FIS. Neither has its CRC.
   */
  byte[] frame();
}
