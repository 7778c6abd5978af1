package org.sassim.expander.path;

import java.util.List;
import java.util.Optional;
import org.sassim.expander.connection.Router;
import org.sassim.link.SasAddress;

/**
 * A phy as someone sees it who stands beside the cables. Its text names it, and equal ones are one.
 */
public interface Plug {
  /** An expander. Its text names it, and equal ones are one. */
  interface Hub {
    SasAddress sasAddress();

    Router router();

    List<Plug> phys();
  }

  int identifier();

  SasAddress sasAddress();

  /** What it has heard that the other end is, while its link is up. */
  Optional<SasAddress> attachedAddress();

  /** The phy at the other end of its cable. */
  Optional<Plug> peer();

  /** The expander that has it, unless an end device does. */
  Optional<Hub> hub();
}
