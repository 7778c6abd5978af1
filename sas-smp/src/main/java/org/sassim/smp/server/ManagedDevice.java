package org.sassim.smp.server;

/** What {@link SmpServer} must know of a device for the checks that many functions share. */
public interface ManagedDevice {
  int numberOfPhys();

  /** Zero in a device that is not an expander, which makes it ignore the expected count. */
  int expanderChangeCount();

  /** Whether a phy that exists is out of reach for this request. */
  boolean isVacant(int phy, SmpCall call);

  /** Whether the requester lacks access to a zone group that the function needs (table 30). */
  default boolean violatesZoning(SmpCall call) {
    return false;
  }

  /** Whether the device predates the length fields, and the functions that SAS-2 added. */
  boolean isSas11();
}
