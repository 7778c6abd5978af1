/** Builds the domain that smp_utils has shown of real hardware. */
package org.sassim.testkit.capture;
