/** What a simulation reports to those who watch it. Watching never changes a run. */
package org.sassim.phy.trace;
