/** The hardware of an expander as a whole, behind {@link org.sassim.expander.chip.ExpanderChip}. */
package org.sassim.expander;
