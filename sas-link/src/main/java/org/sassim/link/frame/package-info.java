/** The CRC and the address frames (7.5, 7.8). */
package org.sassim.link.frame;
