package org.sassim.smp;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** How an expander phy routes to an expander that is attached to it (4.6.7.1). */
public enum RoutingAttribute {
  /** It does not: only end devices may be attached. */
  DIRECT(0),
  /** It takes the requests that no other phy has a route for. */
  SUBTRACTIVE(1),
  /** It takes the requests for the addresses in its route table. */
  TABLE(2);

  private static final ByCode<RoutingAttribute> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  RoutingAttribute(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<RoutingAttribute> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a ROUTING ATTRIBUTE field. */
  public int code() {
    return code;
  }
}
