package org.sassim.transport.ssp.initiator;

import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;

/**
 * The arguments of Send Task Management Request (10.2.1.12).
 *
 * @param tag the function's own
 */
public record TaskRequest(
    SasAddress target, int tag, Lun lun, TaskFunction function, int tagToManage) {}
