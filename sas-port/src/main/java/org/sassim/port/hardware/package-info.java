/** What the hardware of every kind of device shows its firmware. */
package org.sassim.port.hardware;
