/** Joins the hardware of an expander to its enclosure's target and to its firmware. */
package org.sassim.domain.chip;
