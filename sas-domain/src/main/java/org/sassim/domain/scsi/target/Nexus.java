package org.sassim.domain.scsi.target;

import org.sassim.link.SasAddress;

/** An I_T nexus: an initiator port, and the index of a target port. */
record Nexus(SasAddress initiator, int port) {}
