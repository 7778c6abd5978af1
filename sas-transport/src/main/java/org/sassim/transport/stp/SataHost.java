package org.sassim.transport.stp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataLink;
import org.sassim.phy.kernel.Site;
import org.sassim.transport.layout.Fis;

/** A SATA host port on a SATA link: that of an initiator, or of an STP/SATA bridge. */
public final class SataHost {
  /** The device that has this port. */
  public interface Owner {
    /** The Register - Device to Host FIS that ends a link reset. */
    void firstFisReceived(byte[] fis);

    /** SATA_SYNC goes both ways, and the host has nothing to send. */
    default void linkIdle() {}
  }

  /** Bits 31 to 24 of an address, in which the addresses of one vendor's devices seldom differ. */
  private static final int PHY_SHIFT = 24;

  private final Owner owner;
  private final HostTransport transport;
  private final SataLink link;
  private @Nullable SataChannel channel;

  /** A port without a link. */
  public SataHost(Site site, Owner owner) {
    this.owner = owner;
    this.transport = new HostTransport(site, new OwnLink());
    this.link = new SataLink(site, SataLink.End.HOST, transport);
    transport.linkChanged();
  }

  /** The address by which a SATA device on one phy of an expander or initiator is known. */
  public static SasAddress addressAt(SasAddress device, int phy) {
    return SasAddress.of(device.toLong() ^ ((phy + 1L) << PHY_SHIFT));
  }

  public HostTransport transport() {
    return transport;
  }

  /** Makes this a slow receiver, which needs so many ticks for each dword. */
  public void setDrainPeriod(int ticks) {
    link.setDrainPeriod(ticks);
  }

  /** Takes a link that has just come up, and waits for the device's first FIS. */
  public void connect(SataChannel started) {
    channel = started;
    link.connect(started);
  }

  /** Leaves the link, and fails the commands. */
  public void disconnect() {
    channel = null;
    transport.linkChanged();
    link.disconnect();
  }

  private final class OwnLink implements HostTransport.Path {
    @Override
    public void wake() {
      link.wake();
    }

    /** SATA_SYNC makes the device give up a frame. */
    @Override
    public void escape() {
      if (channel != null && !link.isIdle()) {
        link.disconnect();
        link.connect(channel);
      }
    }

    @Override
    public void firstFisReceived(byte[] fis) {
      owner.firstFisReceived(Arrays.copyOf(fis, Fis.REGISTER_BYTES));
    }

    @Override
    public void linkIdle() {
      owner.linkIdle();
    }
  }
}
