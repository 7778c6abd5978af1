package org.sassim.domain.scsi.target;

import org.sassim.link.SasAddress;

/**
 * What is fixed when a SCSI target device is built.
 *
 * @param queueDepth the commands that each task set holds
 * @param transportLayerRetries the default of that mode page bit
 * @param broadcastAsynchronousEvent the default of that mode page bit
 * @param broadcastsOnEveryLink whether a wide port sends that Broadcast on all its phys
 */
public record TargetOptions(
    SasAddress deviceName,
    String vendor,
    String product,
    String revision,
    UnitNames unitNames,
    int queueDepth,
    boolean transportLayerRetries,
    boolean broadcastAsynchronousEvent,
    boolean broadcastsOnEveryLink) {}
