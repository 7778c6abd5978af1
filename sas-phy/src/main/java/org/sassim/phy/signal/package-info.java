/** What a lane carries between runs: D.C. idle, OOB signals and endless patterns of dwords. */
package org.sassim.phy.signal;
