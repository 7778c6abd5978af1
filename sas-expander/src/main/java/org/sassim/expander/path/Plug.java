package org.sassim.expander.path;

import java.util.List;
import java.util.Optional;
import org.sassim.expander.connection.Router;
import org.sassim.link.SasAddress;

/**
 * A phy with its cabling, which no device knows. {@code toString} names it, and {@code equals}
 * tells whether two are the same phy.
 */
public interface Plug {
  /** An expander, with {@code toString} and {@code equals} as for a phy. */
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
