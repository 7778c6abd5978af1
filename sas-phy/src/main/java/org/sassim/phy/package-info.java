/** The vocabulary of the phy layer: link rates, primitives, reset reasons and phy events. */
package org.sassim.phy;
