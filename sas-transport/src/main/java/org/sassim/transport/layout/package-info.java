/** The codes and byte layouts of ATA, which the exported values and the STP transport share. */
package org.sassim.transport.layout;
