package org.sassim.domain.scsi.health;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.ErrorPages;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;

/**
 * Tells hosts of an informational exception, as mode page 1Ch asks (SPC-4). It has no timer: a
 * repeated report falls due as a command arrives.
 */
public final class ExceptionReports {
  private final Unit unit;
  private final ErrorPages pages;
  private @Nullable AdditionalSense exception;

  /** The method by which the reports so far were made. */
  private ErrorPages.Reporting method = ErrorPages.Reporting.NONE;

  private long reports;
  private long reportedAt;

  ExceptionReports(Unit unit, ErrorPages pages) {
    this.unit = unit;
    this.pages = pages;
  }

  /** What REQUEST SENSE is to report, if anything. */
  public Optional<Sense> onRequest() {
    return Optional.ofNullable(exception)
        .filter(held -> method == ErrorPages.Reporting.ON_REQUEST)
        .map(held -> Sense.of(SenseKey.NO_SENSE, held));
  }

  /** Has a server execute a command. If that succeeds, a report that is due takes its status. */
  public void execute(ScsiTask task, DeviceServer server) {
    raiseUnitAttention();
    if (dueInStatus().isEmpty()) {
      server.execute(task);
      return;
    }
    task.capture(server)
        .onSuccess(
            result -> {
              Sense report = dueInStatus();
              if (result.isGood() && !report.isEmpty()) {
                countReport();
                task.answer(
                    new ScsiResult(ScsiStatus.CHECK_CONDITION, 0, report, result.data(), 0));
              } else {
                task.answer(result);
              }
            });
  }

  void setException(@Nullable AdditionalSense present) {
    if (present != exception || pages.reporting() != method) {
      exception = present;
      method = pages.reporting();
      reports = 0;
    }
  }

  void raiseUnitAttention() {
    if (exception != null && method == ErrorPages.Reporting.UNIT_ATTENTION && isDue()) {
      countReport();
      unit.establishUnitAttention(exception.code());
    }
  }

  private Sense dueInStatus() {
    if (exception == null || !isDue()) {
      return Sense.NONE;
    }
    Sense recovered = Sense.of(SenseKey.RECOVERED_ERROR, exception);
    return switch (method) {
      case RECOVERED_ERROR -> recovered;
      case RECOVERED_ERROR_IF_POSTED -> pages.postsRecoveredErrors() ? recovered : Sense.NONE;
      case NO_SENSE -> Sense.of(SenseKey.NO_SENSE, exception);
      case NONE, OBSOLETE, UNIT_ATTENTION, ON_REQUEST -> Sense.NONE;
    };
  }

  private boolean isDue() {
    return reports == 0 || pages.repeats(reports, unit.site().now() - reportedAt);
  }

  private void countReport() {
    reports++;
    reportedAt = unit.site().now();
  }
}
