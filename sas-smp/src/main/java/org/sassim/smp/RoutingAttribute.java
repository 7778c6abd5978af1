package org.sassim.smp;

import java.util.Arrays;
import java.util.Optional;

/** How an expander phy routes to an expander that is attached to it (4.6.7.1). */
public enum RoutingAttribute {
  /** It does not: only end devices may be attached. */
  DIRECT(0),
  /** It takes the requests that no other phy has a route for. */
  SUBTRACTIVE(1),
  /** It takes the requests for the addresses in its route table. */
  TABLE(2);

  private final int code;

  RoutingAttribute(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<RoutingAttribute> ofCode(int code) {
    return Arrays.stream(values()).filter(each -> each.code == code).findFirst();
  }

  /** The value of a ROUTING ATTRIBUTE field. */
  public int code() {
    return code;
  }
}
