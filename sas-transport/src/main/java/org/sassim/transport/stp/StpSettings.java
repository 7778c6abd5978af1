package org.sassim.transport.stp;

/**
 * How an STP initiator port behaves. Times are in ticks.
 *
 * @param keepsAffiliations whether an affiliation outlasts the commands that needed it
 * @param linger how long an idle connection stays open for what may follow
 * @param drainPeriod the time to take one received dword; zero for no limit
 */
public record StpSettings(
    boolean keepsAffiliations, long linger, int drainPeriod, long commandTimeout) {}
