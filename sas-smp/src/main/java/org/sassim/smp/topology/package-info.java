/**
 * The devices and links of a SAS domain as a value: what a discover process found, or the truth.
 */
package org.sassim.smp.topology;
