/** ST_I (9.2.6.2), and the transport protocol services that it offers an application client. */
package org.sassim.transport.ssp.initiator;
