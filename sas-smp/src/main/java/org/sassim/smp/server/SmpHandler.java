package org.sassim.smp.server;

import java.util.function.Predicate;
import org.sassim.smp.SmpResult;

/**
 * One SMP function of one device. The server first goes through the function's refusals in the
 * order of table 246, and calls {@link #perform} only if none applies.
 */
@FunctionalInterface
public interface SmpHandler {
  /**
   * Does the work, and returns {@link SmpCall#accept} filled in, or a refusal. The server sets the
   * RESPONSE LENGTH and cuts the frame to what was allocated. What must follow the response, such
   * as a reset, is left to {@link SmpCall#afterResponse}.
   */
  byte[] perform(SmpCall call);

  /**
   * Whether the call earns this result, given that it earns none of higher priority. The server has
   * its own checks for the length, the list, the phy and the change count. This changes nothing.
   */
  default boolean refuses(SmpResult result, SmpCall call) {
    return false;
  }

  /** The response that refuses a call. */
  default byte[] refusal(SmpResult result, SmpCall call) {
    return call.refuse(result);
  }

  /** This handler with one more refusal, which takes its place in the function's priorities. */
  default SmpHandler refusing(SmpResult refusal, Predicate<SmpCall> condition) {
    SmpHandler inner = this;
    return new SmpHandler() {
      @Override
      public byte[] perform(SmpCall call) {
        return inner.perform(call);
      }

      @Override
      public boolean refuses(SmpResult result, SmpCall call) {
        return (result == refusal && condition.test(call)) || inner.refuses(result, call);
      }

      @Override
      public byte[] refusal(SmpResult result, SmpCall call) {
        return inner.refusal(result, call);
      }
    };
  }

  /** This handler's refusals, with other work for the calls that pass them. */
  default SmpHandler performing(SmpHandler work) {
    SmpHandler inner = this;
    return new SmpHandler() {
      @Override
      public byte[] perform(SmpCall call) {
        return work.perform(call);
      }

      @Override
      public boolean refuses(SmpResult result, SmpCall call) {
        return inner.refuses(result, call);
      }

      @Override
      public byte[] refusal(SmpResult result, SmpCall call) {
        return inner.refusal(result, call);
      }
    };
  }

  /** Gives a lambda the type that {@link #refusing} needs. */
  static SmpHandler of(SmpHandler perform) {
    return perform;
  }
}
