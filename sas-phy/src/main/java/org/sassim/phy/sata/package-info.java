/** The far end of SATA host emulation: the phy of a SATA device, and a port selector. */
package org.sassim.phy.sata;
