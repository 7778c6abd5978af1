/** The transmitter and the receiver that the link layer machines of one logical phy share (4.3). */
package org.sassim.link.dword;
