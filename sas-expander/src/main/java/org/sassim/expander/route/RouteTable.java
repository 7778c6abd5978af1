package org.sassim.expander.route;

import com.google.common.collect.ImmutableSet;
import org.sassim.link.SasAddress;

/** An expander route table as the ECM reads it. A lookup costs the same at any size. */
public interface RouteTable {
  /** The identifiers of the phys that have an enabled entry for this address; often none. */
  ImmutableSet<Integer> physFor(SasAddress address);
}
