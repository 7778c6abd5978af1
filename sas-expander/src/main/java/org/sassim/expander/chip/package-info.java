/** The hardware of an expander, as its firmware has it. */
package org.sassim.expander.chip;
