/** XL, the link layer of an expander logical phy (7.15), and its interfaces (4.6.6). */
package org.sassim.link.xl;
