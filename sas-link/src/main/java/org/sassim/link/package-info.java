/** The vocabulary of the link layer: SAS addresses, device types and protocols. */
package org.sassim.link;
