package org.sassim.transport.ssp;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.Route;

/** An I_T nexus: the port at the other end, and the transport servers that are busy with it. */
public final class Peer<M extends Peer.Tagged> {
  /** A transport server, which serves one tag at a time. */
  public interface Tagged {
    int tag();
  }

  private final Route route;
  private final int hashed;
  private final int localHashed;
  // Few are busy at once and the oldest moves data first, so a list beats a map that boxes tags.
  private final List<M> servers = new ArrayList<>();

  Peer(SasAddress address, int localHashed) {
    this.route = Route.to(address);
    this.hashed = address.hashed();
    this.localHashed = localHashed;
  }

  public SasAddress address() {
    return route.destination();
  }

  /** The way back to an initiator, which the port layer learned from its connections. */
  public Route route() {
    return route;
  }

  /** The oldest server with this tag, if any. */
  public @Nullable M find(int tag) {
    for (int i = 0; i < servers.size(); i++) {
      M server = servers.get(i);
      if (server.tag() == tag) {
        return server;
      }
    }
    return null;
  }

  public void add(M server) {
    servers.add(server);
  }

  public void remove(M server) {
    servers.remove(server);
  }

  /** The servers of this moment, oldest first. */
  public ImmutableList<M> servers() {
    return ImmutableList.copyOf(servers);
  }

  void addressFrame(byte[] frame) {
    SspHeader.HASHED_DESTINATION.set(frame, hashed);
    SspHeader.HASHED_SOURCE.set(frame, localHashed);
  }

  boolean isSenderOf(byte[] frame) {
    return SspHeader.HASHED_SOURCE.get(frame) == hashed
        && SspHeader.HASHED_DESTINATION.get(frame) == localHashed;
  }
}
