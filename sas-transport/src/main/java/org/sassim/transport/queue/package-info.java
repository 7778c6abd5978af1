/**
 * Firmware above a SATA host port: tags, timeouts and recovery. Initiators use it, and so do
 * bridges that share their disk.
 */
package org.sassim.transport.queue;
