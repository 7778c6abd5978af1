package org.sassim.expander.connection;

import org.sassim.link.frame.OpenFrame;

/** The routing half of the ECM: it maps a destination SAS address to phys (4.6.3). */
public interface Router {
  Route route(int sourcePhy, OpenFrame open);
}
