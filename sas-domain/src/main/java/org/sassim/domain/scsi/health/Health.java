package org.sassim.domain.scsi.health;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.mode.ErrorPages;
import org.sassim.domain.scsi.primary.LogPage;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.Logs;
import org.sassim.transport.scsi.server.ModePage;

/** The temperature, defects, self-tests and failure prediction of one logical unit. */
public final class Health {
  /** The most that a log parameter can tell. */
  public static final int HOTTEST = 254;

  private static final int REFERENCE_TEMPERATURE = 60;

  private static final Layout TEMPERATURE =
      new Layout("temperature log parameter", 6).including(Logs.PARAMETER);
  private static final Field CELSIUS = TEMPERATURE.oneByte("TEMPERATURE", 5);

  private static final Layout EXCEPTION =
      new Layout("informational exceptions log parameter", 8).including(Logs.PARAMETER);
  private static final Field CODE = EXCEPTION.bytes("ADDITIONAL SENSE CODE AND QUALIFIER", 4, 5);
  private static final Field READING = EXCEPTION.oneByte("MOST RECENT TEMPERATURE READING", 6);
  private static final Field TRIP_POINT = EXCEPTION.oneByte("TEMPERATURE TRIP POINT", 7);

  /** Its other fields stay zero, which says that no scan runs or has run. */
  private static final Layout SCAN =
      new Layout("background scan status log parameter", 16).including(Logs.PARAMETER);

  private static final Field MINUTES = SCAN.bytes("ACCUMULATED POWER ON MINUTES", 4, 7);

  private final Unit unit;
  private final ErrorPages pages = new ErrorPages();
  private final ExceptionReports reports;
  private final SelfTestLog selfTests = new SelfTestLog();
  private final NavigableSet<Long> grownDefects = new TreeSet<>();
  private int temperature = 30;
  private boolean failurePredicted;

  public Health(Unit unit) {
    this.unit = unit;
    this.reports = new ExceptionReports(unit, pages);
  }

  public ErrorPages pages() {
    return pages;
  }

  public ExceptionReports reports() {
    return reports;
  }

  public SelfTestLog selfTests() {
    return selfTests;
  }

  /** The blocks that have been reassigned: the GLIST of SBC-3. */
  public NavigableSet<Long> grownDefects() {
    return grownDefects;
  }

  public void setTemperature(int celsius) {
    temperature = celsius;
    review();
  }

  public void setFailurePredicted(boolean predicted) {
    failurePredicted = predicted;
    review();
  }

  /** Looks for an informational exception, after any change to what decides that. */
  public void review() {
    reports.setException(exception());
    reports.raiseUnitAttention();
  }

  /** After a reset, an exception that still holds is reported anew from the next command on. */
  public void reset() {
    pages.all().forEach(ModePage::restore);
    reports.setException(null);
    reports.setException(exception());
  }

  public List<LogPage> logPages() {
    return List.of(
        new LogPage(
            0x06,
            () -> List.of(Logs.counter(0, unit.failedTransfers())),
            unit::clearFailedTransfers),
        new LogPage(
            0x0D, () -> List.of(celsius(0, temperature), celsius(1, REFERENCE_TEMPERATURE))),
        new LogPage(0x10, selfTests::parameters),
        new LogPage(0x15, () -> List.of(scanStatus())),
        new LogPage(0x2F, () -> List.of(exceptionParameter())));
  }

  private @Nullable AdditionalSense exception() {
    if (failurePredicted && pages.reportsPredictions()) {
      return AdditionalSense.FAILURE_PREDICTION_THRESHOLD_EXCEEDED;
    }
    if (pages.isTesting()) {
      return AdditionalSense.FAILURE_PREDICTION_THRESHOLD_EXCEEDED_FALSE;
    }
    return temperature > REFERENCE_TEMPERATURE && pages.reportsWarnings()
        ? AdditionalSense.WARNING_SPECIFIED_TEMPERATURE_EXCEEDED
        : null;
  }

  private static byte[] celsius(int code, int degrees) {
    byte[] parameter = TEMPERATURE.allocate();
    CELSIUS.set(parameter, degrees);
    return Logs.list(code, parameter);
  }

  private byte[] scanStatus() {
    byte[] parameter = SCAN.allocate();
    MINUTES.set(parameter, unit.target().powerOnTime().toMinutes());
    return Logs.list(0, parameter);
  }

  private byte[] exceptionParameter() {
    byte[] parameter = EXCEPTION.allocate();
    AdditionalSense exception = exception();
    CODE.set(parameter, exception == null ? 0 : exception.code());
    READING.set(parameter, temperature);
    TRIP_POINT.set(parameter, REFERENCE_TEMPERATURE);
    return Logs.list(0, parameter);
  }
}
