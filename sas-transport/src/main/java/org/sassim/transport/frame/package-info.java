/** SSP frames as values, for a transport layer of your own and for the exerciser (9.2). */
package org.sassim.transport.frame;
