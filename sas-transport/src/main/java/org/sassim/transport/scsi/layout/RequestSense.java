package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB of REQUEST SENSE (SPC-4). Its data is {@link SenseData}. */
public final class RequestSense {
  static final Layout CDB = new Layout("REQUEST SENSE", 6);
  public static final Flag DESCRIPTOR_FORMAT = CDB.bit("DESC", 1, 0);
  public static final Field ALLOCATION = CDB.oneByte(Cdb.ALLOCATION_LENGTH, 4);

  private RequestSense() {}
}
