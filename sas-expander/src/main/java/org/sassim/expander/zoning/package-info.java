/**
 * Zoning in an expander (4.9): its settings, their enforcement, and the SMP functions that change
 * them.
 */
package org.sassim.expander.zoning;
