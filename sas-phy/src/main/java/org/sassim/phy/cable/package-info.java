/** The physical link between two phys, and its faults. */
package org.sassim.phy.cable;
