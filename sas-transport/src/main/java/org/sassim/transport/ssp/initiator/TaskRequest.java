package org.sassim.transport.ssp.initiator;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;

/**
 * The arguments of Send Task Management Request (10.2.1.12).
 *
 * @param tag the function's own
 */
public record TaskRequest(int tag, Lun lun, TaskFunction function, int tagToManage) {
  public TaskRequest {
    requireNonNull(lun);
    requireNonNull(function);
    checkArgument(
        (tag | tagToManage) >>> Short.SIZE == 0,
        "a tag must be from 0 to 65535, but got %s and %s",
        tag,
        tagToManage);
  }
}
