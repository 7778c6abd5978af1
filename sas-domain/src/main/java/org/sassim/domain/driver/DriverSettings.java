package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.TlrControl;

/** What the options of an initiator tell its SCSI driver. */
public final class DriverSettings {
  public long commandTimeout = 30 * Ticks.SECOND;

  /** Longer than the I_T nexus loss time, so that an absent target is not taken for a hung one. */
  public long taskTimeout = 5 * Ticks.SECOND;

  public int queueDepth = 32;
  public TlrControl tlrControl = TlrControl.ENABLE;
  public UnaryOperator<ErrorRecovery> errorRecovery = UnaryOperator.identity();

  /** Makes the recovery of one initiator. */
  public ErrorRecovery newRecovery() {
    return requireNonNull(
        errorRecovery.apply(new Escalation()), "the error recovery factory returned null");
  }
}
