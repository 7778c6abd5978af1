/** Lets unmodified smp_utils, sg3_utils and sdparm drive a simulated domain. */
package org.sassim.testkit.tools;
