/** The settings and the state of an expander: phys, ports, route tables and Broadcasts. */
package org.sassim.expander.device;
