/** The interfaces between the link layer of a SAS logical phy, its protocols and the port layer. */
package org.sassim.link.connection;
