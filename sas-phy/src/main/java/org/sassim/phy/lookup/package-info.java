/** Tables for the codes of the standard. */
package org.sassim.phy.lookup;
