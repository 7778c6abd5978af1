/** Test equipment for cables: a jammer in the middle of one, and an exerciser at its end. */
package org.sassim.testkit.wire;
