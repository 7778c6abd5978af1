/**
 * What both ends of the SSP transport layer share (9.2): frame layouts, codes and routing by tag.
 */
package org.sassim.transport.ssp;
