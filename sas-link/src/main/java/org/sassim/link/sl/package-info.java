/** SL, the link layer of a SAS logical phy (7.14). */
package org.sassim.link.sl;
