/** Dwords in flight: runs, the frame bytes that they refer to, and their way from phy to phy. */
package org.sassim.phy.wire;
