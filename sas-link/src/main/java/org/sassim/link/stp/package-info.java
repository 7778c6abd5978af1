/** The SATA link layer, on a SATA link or inside an STP connection, and its flow control (7.17). */
package org.sassim.link.stp;
