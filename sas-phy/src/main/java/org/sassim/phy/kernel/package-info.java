/**
 * The discrete-event kernel: clock, timers, seeded randomness, state machines, trace and digest.
 */
package org.sassim.phy.kernel;
