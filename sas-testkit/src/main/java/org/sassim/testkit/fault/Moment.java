package org.sassim.testkit.fault;

import com.google.common.collect.ImmutableSet;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.sassim.phy.trace.WireFrame;

/** What firmware may be in the middle of, as the frames that it transmits show. */
public enum Moment {
  /**
   * A step is an SMP request by which a host or an expander learns the topology, or sets a route.
   */
  SCAN(Duration.ofSeconds(5)),

  /** A step is a host's task management function, PHY CONTROL, SRST or read of a log. */
  RECOVERY(Duration.ofSeconds(100));

  private static final int SSP_TASK = 0x16;
  private static final int SMP_REQUEST = 0x40;
  private static final int PHY_CONTROL = 0x91;

  /** REPORT GENERAL, DISCOVER, REPORT PHY SATA, DISCOVER LIST and CONFIGURE ROUTE INFORMATION. */
  private static final ImmutableSet<Integer> SCAN_FUNCTIONS =
      ImmutableSet.of(0x00, 0x10, 0x12, 0x20, 0x90);

  private static final int FIS_TO_DEVICE = 0x27;
  private static final int FIS_IS_COMMAND = 0x80;
  private static final int READ_LOG_EXT = 0x2F;

  /** How long a fault waits for its step: recovery may follow a timeout of a minute. */
  public final Duration longestWait;

  Moment(Duration longestWait) {
    this.longestWait = longestWait;
  }

  public boolean hasStep(WireFrame frame, BooleanSupplier byHost) {
    if (frame.length() < Integer.BYTES) {
      return false;
    }
    int type = frame.byteAt(0);
    int second = frame.byteAt(1);
    if (this == SCAN) {
      return frame.kind() == WireFrame.Kind.SMP
          && type == SMP_REQUEST
          && SCAN_FUNCTIONS.contains(second);
    }
    boolean recovers =
        switch (frame.kind()) {
          case SSP -> type == SSP_TASK;
          case SMP -> type == SMP_REQUEST && second == PHY_CONTROL;
          case FIS ->
              type == FIS_TO_DEVICE
                  && ((second & FIS_IS_COMMAND) == 0 || frame.byteAt(2) == READ_LOG_EXT);
          default -> false;
        };
    return recovers && byHost.getAsBoolean();
  }
}
