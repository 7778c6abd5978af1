/**
 * The frames of the SMP functions (10.4.3), one class for each function. Lengths are in bytes and
 * leave out the CRC. Where the draft and the published standard differ, the layouts are those that
 * smp_utils and Linux use.
 */
package org.sassim.smp.layout;
