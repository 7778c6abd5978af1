/** The STP/SATA bridges of an expander (4.6.2, 7.17). */
package org.sassim.expander.bridge;
