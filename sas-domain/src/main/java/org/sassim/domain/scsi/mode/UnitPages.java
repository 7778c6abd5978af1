package org.sassim.domain.scsi.mode;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.layout.ControlPage;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;

/** The mode pages that every logical unit has for itself. */
public final class UnitPages {
  private static final StoredPage.Template CONTROL_PAGE =
      new StoredPage.Template(
          ControlPage.FORMAT,
          ControlPage.LAYOUT,
          ControlPage.DESCRIPTOR_SENSE,
          ControlPage.WRITE_PROTECT,
          ControlPage.TASK_ABORTED_STATUS);

  private static final Layout UNIT = new Layout("Protocol-Specific Logical Unit (table 215)", 8);
  private static final Flag RETRIES = UNIT.bit("TRANSPORT LAYER RETRIES", 2, 4);
  private static final Field PROTOCOL = UNIT.bits("PROTOCOL IDENTIFIER", 2, 3, 0);
  private static final StoredPage.Template UNIT_PAGE =
      new StoredPage.Template(new PageFormat(0x18, 0), UNIT, RETRIES)
          .with(PROTOCOL, PageFormat.SAS);

  private final StoredPage control = new StoredPage(CONTROL_PAGE);
  private final StoredPage unit;

  public UnitPages(boolean transportLayerRetries) {
    unit = new StoredPage(UNIT_PAGE.with(RETRIES, transportLayerRetries));
  }

  public ImmutableList<ModePage> all() {
    return ImmutableList.of(control, unit);
  }

  public boolean descriptorSense() {
    return control.get(ControlPage.DESCRIPTOR_SENSE);
  }

  public boolean writeProtected() {
    return control.get(ControlPage.WRITE_PROTECT);
  }

  /** Whether a command that another I_T nexus aborts ends with TASK ABORTED, or silently. */
  public boolean taskAbortedStatus() {
    return control.get(ControlPage.TASK_ABORTED_STATUS);
  }

  public boolean transportLayerRetries() {
    return unit.get(RETRIES);
  }
}
