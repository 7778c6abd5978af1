/** SEND DIAGNOSTIC and RECEIVE DIAGNOSTIC RESULTS, for any device server that has pages. */
package org.sassim.domain.scsi.diagnostic;
