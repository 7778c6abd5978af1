package org.sassim.port;

import org.sassim.link.frame.OpenRejects;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;

/** Why the port layer does not transmit a frame (8.2.2.3.4). */
public final class PortFailures {
  public static final Failure NO_PHYS_IN_PORT =
      Failure.of(Failure.Kind.NO_LINK, "no phy of the port has a link");
  public static final Failure HARD_RESET_RECEIVED =
      Failure.of(Failure.Kind.ABORTED, "the port was hard reset");
  static final Failure POWER_LOSS_EXPECTED =
      Failure.of(Failure.Kind.ABORTED, "NOTIFY (POWER LOSS EXPECTED)");
  static final Failure I_T_NEXUS_LOSS =
      Failure.of(
          Failure.Kind.NEXUS_LOSS, "I_T nexus loss: no connection to the port could be opened");
  static final Failure OPEN_TIMEOUT_OCCURRED =
      Failure.of(Failure.Kind.OPEN_TIMEOUT, "connection failed: open timeout");
  static final Failure BREAK_RECEIVED =
      Failure.of(Failure.Kind.BROKEN, "connection failed with BREAK received");

  /** An SMP response was ready only after its connection had ended. */
  static final Failure CONNECTION_CLOSED =
      Failure.of(Failure.Kind.BROKEN, "the SMP connection ended");

  private PortFailures() {}

  /** Whether the nexus loss timer expired, or an abandon-class OPEN_REJECT came (4.5). */
  public static boolean isNexusLoss(Failure failure) {
    return failure.kind() == Failure.Kind.NEXUS_LOSS
        || failure.openReject().filter(reject -> !OpenRejects.isRetryClass(reject)).isPresent();
  }

  static Failure rejected(Primitive reject) {
    return Failure.of(Failure.Kind.REJECTED, "connection failed: " + reject).withOpenReject(reject);
  }
}
