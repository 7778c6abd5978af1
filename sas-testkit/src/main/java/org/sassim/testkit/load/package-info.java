/** Experiments: loads on a domain, their reports, and sweeps that compare them. */
package org.sassim.testkit.load;
