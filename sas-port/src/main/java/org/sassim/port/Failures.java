package org.sassim.port;

import java.util.ArrayDeque;
import java.util.Deque;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** Reports frames that will not be transmitted, in an event of their own so that none re-enters. */
final class Failures {
  private record Failure(FrameRequest.Sender sender, TransmissionStatus status) {}

  private final Deque<Failure> unreported = new ArrayDeque<>(0);
  private final Timer report;

  Failures(Site site) {
    report = site.timer("its turn to report failed frames", this::reportAll);
  }

  void add(FrameRequest.Sender sender, TransmissionStatus status) {
    unreported.add(new Failure(sender, status));
    report.trigger();
  }

  void cancel(FrameRequest.Sender sender) {
    if (!unreported.isEmpty()) {
      unreported.removeIf(failure -> failure.sender.equals(sender));
    }
  }

  /** Reports now, from a confirmation that must follow the failures. */
  void reportAll() {
    for (Failure next = unreported.poll(); next != null; next = unreported.poll()) {
      next.sender.transmissionStatus(next.status);
    }
  }
}
