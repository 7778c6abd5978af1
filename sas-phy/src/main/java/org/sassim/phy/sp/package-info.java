/** The SP state machine (6.8), and the phy of a SAS device or an expander that it runs. */
package org.sassim.phy.sp;
