package org.sassim.phy.kernel;

/**
 * The library's own way to watch every wire, at far less cost than trace events have. An analyzer
 * is called inside state machines, so it may only take note. It sees the events of each device in
 * their order, but perhaps {@linkplain Backlog late}, and so not in order with those of other
 * devices.
 */
public interface Analyzer {
  /** The analyzer's contact at one logical phy. */
  interface Lead {
    void see(WireEvent event);

    /**
     * Whether it has a use for frames between SOF and EOF, and for ACK, NAK, RRDY and DONE. This is
     * asked after each event. Without a use it may still get some, and whatever follows any other
     * dwords comes as the answer after those says.
     */
    default boolean wantsConnectionTraffic() {
      return true;
    }

    /**
     * Whether that wish is worth heeding. It makes the phy report all that is over before each run.
     */
    default boolean isChoosy() {
      return false;
    }
  }

  /** Makes the lead for a logical phy, when something happens there. */
  Lead leadAt(String device, int phy, int logicalLink);
}
