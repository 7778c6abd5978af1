package org.sassim.link.stp;

import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.connection.ConnectionControl;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/** The STP link layer of a SAS logical phy, and the STP connection that it has at present. */
public final class StpConnection {
  private final LogicalPhy phy;
  private final ConnectionControl control;
  private final StpPort port;
  private @Nullable SataChannel channel;
  private SasAddress peer = SasAddress.NONE;
  private LinkRate rate = LinkRate.G1;
  private Primitive close = Primitive.CLOSE_NORMAL;

  public StpConnection(LogicalPhy phy, ConnectionControl control, StpPort port) {
    this.phy = phy;
    this.control = control;
    this.port = port;
  }

  /** The port at the other end. */
  public SasAddress peer() {
    return peer;
  }

  /** The connection rate. */
  public LinkRate rate() {
    return rate;
  }

  public SataChannel channel() {
    if (channel == null) { // Most phys never have an STP connection.
      channel = SataChannel.onSasLink(phy);
    }
    return channel;
  }

  /** Originates a CLOSE. {@link StpPort#connectionEnded} is called before this returns. */
  public void close(Primitive primitive) {
    close = primitive;
    control.requestClose();
  }

  /** Originates a BREAK, for a connection that has come to a standstill. */
  public void requestBreak() {
    control.requestBreak();
  }

  /** The CLOSE that SL_CC is to transmit. */
  public Primitive closePrimitive() {
    return close;
  }

  public StpPort port() {
    return port;
  }

  /** Enable Disable STP (Enable). */
  public void enable(OpenFrame open) {
    peer = open.source().equals(phy.own().sasAddress()) ? open.destination() : open.source();
    close = Primitive.CLOSE_NORMAL;
    rate = open.connectionRate().orElseThrow();
    channel().start(rate);
    port.connectionOpened(this);
  }

  /** Enable Disable STP (Disable). */
  public void disable() {
    channel().stopTransmitting();
    port.connectionEnded(this);
    channel().stop();
  }
}
