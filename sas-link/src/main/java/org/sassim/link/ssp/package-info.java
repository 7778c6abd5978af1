/** The nine state machines of the SSP link layer (7.16.8). */
package org.sassim.link.ssp;
