package org.sassim.domain.scsi.primary;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticCommands;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.server.ModePage;

/** What sets one type of logical unit apart, as far as the primary commands show it. */
public interface Peripheral {
  Unit unit();

  /** The PERIPHERAL DEVICE TYPE. */
  int type();

  /** What REQUEST SENSE reports. With the key NOT READY, TEST UNIT READY fails with it. */
  default Sense condition() {
    return Sense.of(SenseKey.NO_SENSE, AdditionalSense.NO_ADDITIONAL_SENSE_INFORMATION);
  }

  /** What the block descriptor of the mode parameters describes. */
  default Optional<Medium> medium() {
    return Optional.empty();
  }

  /** The mode pages of its own. */
  default List<ModePage> modePages() {
    return List.of();
  }

  /** MODE SELECT changed some page. */
  default void modePagesChanged() {}

  /** The log pages of its own. */
  default List<LogPage> logPages() {
    return List.of();
  }

  /** The VPD pages of its own, each with room for its header. */
  default Map<Integer, Supplier<byte[]>> vitalPages() {
    return Map.of();
  }

  /** Executes SEND DIAGNOSTIC. */
  default void sendDiagnostic(ScsiTask task) {
    DiagnosticCommands.send(task, diagnosticPages());
  }

  /** Its diagnostic pages beside 00h, by ascending code. */
  List<DiagnosticPage> diagnosticPages();
}
