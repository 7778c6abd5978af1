/** The firmware of an expander, which runs on an {@link org.sassim.expander.chip.ExpanderChip}. */
package org.sassim.domain.expander;
