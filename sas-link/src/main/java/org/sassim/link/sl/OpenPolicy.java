package org.sassim.link.sl;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.Primitive;

/** Which connection requests a logical phy accepts, and how it rejects the rest (7.14.4.4.1). */
final class OpenPolicy {
  private final LogicalPhy phy;
  private final Predicate<Protocol> isBusy;
  private final Function<OpenFrame, Primitive> stpPort;
  private final Set<Protocol> rejected = EnumSet.noneOf(Protocol.class);

  /** The STP port has a say in its own connections, because of affiliations. */
  OpenPolicy(LogicalPhy phy, Function<OpenFrame, Primitive> stpPort, Predicate<Protocol> isBusy) {
    this.isBusy = isBusy;
    this.phy = phy;
    this.stpPort = stpPort;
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
    Primitive answer = protocol == Protocol.STP ? stpPort.apply(open) : Primitive.OPEN_ACCEPT;
    return answer == Primitive.OPEN_ACCEPT && (rejected.contains(protocol) || isBusy.test(protocol))
        ? Primitive.OPEN_REJECT_RETRY
        : answer;
  }

  private boolean supports(Protocol protocol, boolean fromInitiator) {

    return fromInitiator
        ? phy.own().targets().contains(protocol)
        : phy.own().initiators().contains(protocol) && protocol != Protocol.SMP; // 7.18.3
  }
}
