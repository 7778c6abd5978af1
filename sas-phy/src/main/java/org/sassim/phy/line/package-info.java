/** A phy's transmitter and receiver: OOB detection, SP_DWS, and what wrong bits do to dwords. */
package org.sassim.phy.line;
