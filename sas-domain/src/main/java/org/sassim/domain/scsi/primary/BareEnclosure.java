package org.sassim.domain.scsi.primary;

import java.util.List;
import java.util.function.BiConsumer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.server.CommandTable;

/** What the target of an enclosure answers without the help of firmware: the primary commands. */
public record BareEnclosure(Unit unit) implements Peripheral {
  private static final CommandTable<BiConsumer<ScsiTask, BareEnclosure>> COMMANDS =
      PrimaryCommands.table();

  public static void execute(ScsiTask task) {
    PrimaryCommands.execute(COMMANDS, task, new BareEnclosure((Unit) task.unit()));
  }

  @Override
  public int type() {
    return Inquiry.ENCLOSURE;
  }

  @Override
  public List<DiagnosticPage> diagnosticPages() {
    return List.of();
  }
}
