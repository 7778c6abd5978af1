package org.sassim.port;

import java.util.ArrayDeque;
import java.util.Deque;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;

/** Reports frames that will not be transmitted, in an event of their own so that none re-enters. */
final class FailedFrames {
  private record Report(FrameRequest.Sender sender, Failure failure) {}

  private final Deque<Report> unreported = new ArrayDeque<>(0);
  private final Timer report;

  FailedFrames(Site site) {
    report = site.timer("its turn to report failed frames", this::reportAll);
  }

  void add(FrameRequest.Sender sender, Failure failure) {
    unreported.add(new Report(sender, failure));
    report.trigger();
  }

  void cancel(FrameRequest.Sender sender) {
    if (!unreported.isEmpty()) {
      unreported.removeIf(report -> report.sender.equals(sender));
    }
  }

  /** Reports now, from a confirmation that must follow the failures. */
  void reportAll() {
    for (Report next = unreported.poll(); next != null; next = unreported.poll()) {
      next.sender.transmissionFailed(next.failure);
    }
  }
}
