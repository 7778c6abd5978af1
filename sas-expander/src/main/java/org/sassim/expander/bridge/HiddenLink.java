package org.sassim.expander.bridge;

import org.sassim.link.identify.PhyLink;
import org.sassim.phy.layer.PhyLayer;

/** The link inside an expander between its ECR and a port of its own. */
public interface HiddenLink {
  /** Makes a link that runs an action whenever it comes up. */
  interface Factory {
    HiddenLink make(Runnable whenUp);
  }

  /** The expander's end. */
  PhyLink link();

  /** The phy on which the port is built. */
  PhyLayer portEnd();
}
