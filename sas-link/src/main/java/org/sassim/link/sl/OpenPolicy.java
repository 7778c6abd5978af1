package org.sassim.link.sl;

import java.util.EnumSet;
import java.util.Set;
import org.sassim.link.Protocol;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.Primitive;

/** Which connection requests a logical phy accepts, and how it rejects the rest (7.14.4.4.1). */
final class OpenPolicy {
  private final LogicalPhy phy;
  private final ConnectionConfirmations port;
  private final SlCc.ProtocolLinks protocols;
  private final Set<Protocol> rejected = EnumSet.noneOf(Protocol.class);

  /** The ports have a say: an STP port because of affiliations, the others for their firmware. */
  OpenPolicy(LogicalPhy phy, ConnectionConfirmations port, SlCc.ProtocolLinks protocols) {
    this.phy = phy;
    this.port = port;
    this.protocols = protocols;
  }

  void acceptOpens(Protocol protocol, boolean accept) {
    if (accept) {
      rejected.remove(protocol);
    } else {
      rejected.add(protocol);
    }
  }

  /** OPEN_ACCEPT, or the OPEN_REJECT with the highest priority. */
  Primitive answerTo(OpenFrame open) {
    if (!open.destination().equals(phy.own().sasAddress())) {
      return Primitive.OPEN_REJECT_WRONG_DESTINATION;
    }
    Protocol protocol = open.protocol().orElse(null);
    if (protocol == null || open.features() != 0 || !supports(protocol, open.initiatorPort())) {
      return Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED;
    }
    if (open.connectionRate().filter(rate -> !rate.isFasterThan(phy.rate())).isEmpty()) {
      return Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED;
    }
    Primitive answer = protocol == Protocol.STP ? protocols.answerToStp(open) : port.answerTo(open);
    return answer == Primitive.OPEN_ACCEPT
            && (rejected.contains(protocol) || protocols.isBusy(protocol))
        ? Primitive.OPEN_REJECT_RETRY
        : answer;
  }

  private boolean supports(Protocol protocol, boolean fromInitiator) {

    return fromInitiator
        ? phy.own().targets().contains(protocol)
        : phy.own().initiators().contains(protocol) && protocol != Protocol.SMP; // 7.18.3
  }
}
