/** The phy layer as the link layer sees it, and the virtual phy. */
package org.sassim.phy.layer;
