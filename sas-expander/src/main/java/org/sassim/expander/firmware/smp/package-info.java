/** The management device server of the built-in firmware: the SMP functions. */
package org.sassim.expander.firmware.smp;
