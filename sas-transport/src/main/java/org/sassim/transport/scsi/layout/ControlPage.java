package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The Control mode page (SPC-4). */
public final class ControlPage {
  public static final PageFormat FORMAT = new PageFormat(0x0A, 0);
  public static final Layout LAYOUT = new Layout("Control (SPC-4)", 12);
  public static final Flag DESCRIPTOR_SENSE = LAYOUT.bit("D_SENSE", 2, 2);
  public static final Flag NO_IMPLICIT_LOG_SAVING = LAYOUT.bit("GLTSD", 2, 1);
  public static final Field QUEUE_ALGORITHM = LAYOUT.bits("QUEUE ALGORITHM MODIFIER", 3, 7, 4);
  public static final Flag WRITE_PROTECT = LAYOUT.bit("SWP", 4, 3);
  public static final Flag TASK_ABORTED_STATUS = LAYOUT.bit("TAS", 5, 6);

  /** The QUEUE ALGORITHM MODIFIER of a unit that may execute its commands in any order. */
  public static final int UNRESTRICTED_REORDERING = 1;

  private ControlPage() {}
}
