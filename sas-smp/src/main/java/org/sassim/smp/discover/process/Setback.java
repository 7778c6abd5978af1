package org.sassim.smp.discover.process;

import java.time.Duration;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/**
 * Why a visit to an expander must be repeated.
 *
 * @param statusType the STATUS TYPE of table 255
 * @param pause the least time that the expander asked to be left alone
 */
record Setback(Kind kind, String reason, int statusType, Duration pause) {
  enum Kind {
    UNREACHABLE,
    BUSY,
    CONFIGURING
  }

  private static final int APPLICATION_LAYER_ERROR = 0xA0;
  private static final int INCONSISTENT_RESPONSE = 0xA3;
  private static final int EXPANDER_IS_CONFIGURING = 0xA4;

  static final Setback CONFIGURING =
      new Setback(
          Kind.CONFIGURING,
          "its route table may be incomplete",
          EXPANDER_IS_CONFIGURING,
          Duration.ZERO);

  static Setback failed(OperationFailedException failure) {
    return new Setback(Kind.UNREACHABLE, failure.reason(), StatusTypes.of(failure), Duration.ZERO);
  }

  static Setback refused(SmpResponse response) {
    return new Setback(
        response.result() == SmpResult.BUSY ? Kind.BUSY : Kind.UNREACHABLE,
        response.function() + " was refused with " + response.result(),
        APPLICATION_LAYER_ERROR,
        Duration.ZERO);
  }

  static Setback inconsistent(String reason) {
    return new Setback(Kind.UNREACHABLE, reason, INCONSISTENT_RESPONSE, Duration.ZERO);
  }

  static Setback phyBusy(SmpResponse response, Duration retryDelay) {
    return new Setback(Kind.BUSY, refused(response).reason, APPLICATION_LAYER_ERROR, retryDelay);
  }
}
