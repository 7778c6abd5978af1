package org.sassim.transport.ssp;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** The I_T nexuses of one port, and the checks that both frame routers make of every frame. */
public final class SspPeers<M extends SspPeer.Tagged> {
  public static final String UNBALANCED =
      "it is interlocked, but earlier frames were unacknowledged";

  private final Site site;
  private final int localHashed;
  private final Map<SasAddress, SspPeer<M>> byAddress = new LinkedHashMap<>();
  private @Nullable SspPeer<M> recent;

  public SspPeers(Site site, SasAddress local) {
    this.site = site;
    this.localHashed = local.hashed();
  }

  public SspPeer<M> get(SasAddress address) {
    SspPeer<M> peer = recent;
    if (peer == null || !peer.address().equals(address)) {
      peer = byAddress.get(address);
      if (peer == null) {
        peer = new SspPeer<>(address, localHashed);
        byAddress.put(address, peer);
      }
      recent = peer;
    }
    return peer;
  }

  /** The servers of this moment, of every nexus. */
  public ImmutableList<M> servers() {
    return servers(address -> true);
  }

  /** The servers of this moment, of the nexuses with some addresses. */
  public ImmutableList<M> servers(Predicate<SasAddress> chosen) {
    return byAddress.values().stream()
        .filter(peer -> chosen.test(peer.address()))
        .flatMap(peer -> peer.servers().stream())
        .collect(toImmutableList());
  }

  /**
   * Traces a received frame and checks its header (9.2.6.2.2.3, 9.2.6.3.2.2).
   *
   * @return its type, or null if it is to be discarded
   */
  public @Nullable FrameType admit(SspPeer<M> source, byte[] frame, int length, boolean balanced) {
    FrameText.trace(site, TraceEvent.Kind.RECEIVED, frame, length);
    FrameType type =
        length < SspHeader.LENGTH ? null : FrameType.ofCode(SspHeader.FRAME_TYPE.get(frame));
    if (type == null) {
      discard("it is of no known type");
    } else if (!balanced && type != FrameType.DATA) {
      discard(UNBALANCED);
    } else if (!source.isSenderOf(frame)) {
      discard("its hashed addresses are not those of the connection");
    } else {
      return type;
    }
    return null;
  }

  /** Notes why the frame just received has no effect. */
  public void discard(String why) {
    if (site.isTracing()) {
      site.trace(Layer.TRANSPORT, TraceEvent.Kind.NOTE, "frame discarded: " + why);
    }
  }
}
