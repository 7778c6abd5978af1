/**
 * A zone manager, which turns "who may reach whom" into zone groups and permissions over SMP
 * (4.9.6).
 */
package org.sassim.smp.zoning;
