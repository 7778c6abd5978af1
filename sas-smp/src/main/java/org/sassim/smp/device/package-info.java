/** What the hardware of every kind of device has in common towards its firmware. */
package org.sassim.smp.device;
