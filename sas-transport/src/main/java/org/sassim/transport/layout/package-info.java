/** The codes and byte layouts of ATA, FISes and the SMP header, which several layers share. */
package org.sassim.transport.layout;
