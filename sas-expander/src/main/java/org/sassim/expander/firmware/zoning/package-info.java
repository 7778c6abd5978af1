/**
 * The zoning of the built-in firmware (4.9): the lock, and the functions that change the values.
 */
package org.sassim.expander.firmware.zoning;
