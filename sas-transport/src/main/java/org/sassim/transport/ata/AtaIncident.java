package org.sassim.transport.ata;

import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;

/**
 * The stopped queue of one SATA disk, and what can be done about it. Nothing else goes to the disk
 * meanwhile. Only the library implements this.
 */
public interface AtaIncident {
  /** Why the queue stopped. */
  enum Cause {
    /** A queued command failed. The disk takes no other until its log is read, or it is reset. */
    NCQ_ERROR,
    /** A command's timeout expired. */
    TIMEOUT,
    /**
     * It is unknown which commands the disk holds: a connection broke, a FIS made no sense, the
     * link behind a bridge was reset, or an earlier recovery failed.
     */
    IN_DOUBT,
    /** Commands have waited 5 s for the link of the host's own phy, or for the first FIS on it. */
    NO_LINK
  }

  /** Why the queue stopped. */
  Cause cause();

  /** The disk's address. */
  SasAddress target();

  /** The commands that the disk had, with their tags, oldest first, until each is dealt with. */
  List<AtaCommand> commands();

  /** Ends one of the {@link #commands} with these registers. */
  void complete(AtaCommand command, AtaResult registers);

  /** Lets one of the {@link #commands} go out again, ahead of those that wait. */
  void retry(AtaCommand command);

  /** Fails one of the {@link #commands} now, rather than when the recovery ends. */
  void fail(AtaCommand command);

  /** Sends a command of the recovery's own, which is not a queued one, with the usual timeout. */
  Pending<AtaResult> send(AtaCommand command);

  /**
   * Sends SRST, and yields the signature. While the link is down it waits for the first FIS
   * instead. It times out after 5 s.
   */
  Pending<AtaResult> softReset();

  /**
   * Resets the disk's link, by the host's own phy or by PHY CONTROL to the expander where discovery
   * found it, and succeeds 10 ms later whether or not that worked.
   */
  Pending<Void> resetLink();

  /** The host's time, for delays and blocking code. */
  Scheduler scheduler();
}
