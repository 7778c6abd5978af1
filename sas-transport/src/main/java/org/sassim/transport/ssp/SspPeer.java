package org.sassim.transport.ssp;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.Route;

/** An I_T nexus: the port at the other end, and the transport servers that are busy with it. */
public final class SspPeer<M extends SspPeer.Tagged> {
  /** A transport server, which serves one tag at a time. */
  public interface Tagged {
    int tag();
  }

  private final Route route;
  private final int hashed;
  private final int localHashed;
  private final Map<Integer, M> servers = new LinkedHashMap<>(2);

  /** The younger servers of tags that are in use: those that refuse a malformed request. */
  private final List<M> repeats = new ArrayList<>();

  /** Frames come in streams of one tag, which this spares the map and the boxing. */
  private @Nullable M lastFound;

  SspPeer(SasAddress address, int localHashed) {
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
    if (lastFound == null || lastFound.tag() != tag) {
      lastFound = servers.get(tag);
    }
    return lastFound;
  }

  public void add(M server) {
    if (servers.putIfAbsent(server.tag(), server) != null) {
      repeats.add(server);
    }
  }

  public void remove(M server) {
    servers.remove(server.tag(), server);
    if (!repeats.isEmpty()) {
      repeats.removeIf(
          other -> other.equals(server) || servers.putIfAbsent(other.tag(), other) == null);
    }
    lastFound = null;
  }

  /** The servers of this moment, oldest first. */
  public ImmutableList<M> servers() {
    return ImmutableList.copyOf(Iterables.concat(servers.values(), repeats));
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
