/**
 * The link layer of one phy up to the end of its link reset sequence: SL_IR and hard reset (7.9).
 */
package org.sassim.link.identify;
