/** What the hardware of an expander has of zoning (4.9): its values, and their enforcement. */
package org.sassim.expander.zoning;
