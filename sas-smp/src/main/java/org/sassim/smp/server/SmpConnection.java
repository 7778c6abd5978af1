package org.sassim.smp.server;

import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.sassim.link.SasAddress;

/**
 * The SMP connection that brought a request.
 *
 * @param requester the SMP initiator port that opened it
 * @param phy the phy of this device that carries it; empty if it is internal
 * @param zoneGroup the requester's source zone group; of use only while zoning is enabled
 * @param afterResponse takes an action, and runs it once the response has been sent or the
 *     connection lost
 * @param responseWasSent tells such an action which of the two happened
 */
public record SmpConnection(
    SasAddress requester,
    OptionalInt phy,
    int zoneGroup,
    Consumer<Runnable> afterResponse,
    BooleanSupplier responseWasSent) {}
