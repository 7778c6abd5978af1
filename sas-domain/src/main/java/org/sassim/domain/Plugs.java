package org.sassim.domain;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Optional;
import org.sassim.expander.connection.Router;
import org.sassim.expander.path.PathWalk;
import org.sassim.expander.path.Plug;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;

/** Shows phys and expanders to a {@link PathWalk}. */
final class Plugs {
  private Plugs() {}

  static Reachability between(Device from, Target to) {
    PathWalk walk = walk(from, from.domain(), to);
    return new Reachability(
        from instanceof Expander expander && expander.isPowered()
            ? walk.fromSmpPortOf(new OfExpander(expander))
            : walk.fromLanes(of(from.phys())));
  }

  static Reachability between(Phy from, Target to) {
    return new Reachability(walk(from, from.device().domain(), to).fromLanes(of(List.of(from))));
  }

  private static PathWalk walk(Object from, Domain domain, Target to) {
    Protocol ofDisk = to instanceof SataDisk ? Protocol.STP : Protocol.SSP;
    boolean bySmp = from instanceof Expander || to instanceof Expander;
    return new PathWalk(from, to, domain.addressesOf(to), bySmp ? Protocol.SMP : ofDisk);
  }

  private static List<Plug> of(List<Phy> phys) {
    return Lists.transform(phys, OfPhy::new);
  }

  record OfExpander(Expander expander) implements Plug.Hub {
    @Override
    public SasAddress sasAddress() {
      return expander.sasAddress();
    }

    @Override
    public Router router() {
      return expander.router();
    }

    @Override
    public List<Plug> phys() {
      return of(expander.phys());
    }

    @Override
    public String toString() {
      return expander.toString();
    }
  }

  private record OfPhy(Phy phy) implements Plug {
    @Override
    public int identifier() {
      return phy.identifier();
    }

    @Override
    public SasAddress sasAddress() {
      return phy.sasAddress();
    }

    @Override
    public Optional<SasAddress> attachedAddress() {
      return phy.link().attached().map(IdentifyFrame::sasAddress);
    }

    @Override
    public Optional<Plug> peer() {
      return phy.peer().map(OfPhy::new);
    }

    @Override
    public Optional<Hub> hub() {
      return phy.device() instanceof Expander expander
          ? Optional.of(new OfExpander(expander))
          : Optional.empty();
    }

    @Override
    public String toString() {
      return phy.toString();
    }
  }
}
