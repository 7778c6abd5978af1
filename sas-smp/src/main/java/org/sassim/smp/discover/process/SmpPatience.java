package org.sassim.smp.discover.process;

import java.time.Duration;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;

/** Gives an SMP request up that waits too long for a connection. Hardware would wait for ever. */
public final class SmpPatience {
  /** Longer than the usual I_T nexus loss time, so that the port layer's reason comes first. */
  public static final Duration USUAL = Duration.ofSeconds(5);

  private static final Failure NO_CONNECTION =
      Failure.of(Failure.Kind.TIMED_OUT, "no connection was granted in time");

  private SmpPatience() {}

  /** Returns the request. Once it is on the wire, the SMP response time limit bounds it. */
  public static <R> Submission<R> limit(Submission<R> request, Duration patience) {
    request
        .timeout(patience)
        .onFailure(
            late -> {
              if (!request.wasTransmitted()) {
                request.forget(NO_CONNECTION);
              }
            });
    return request;
  }
}
