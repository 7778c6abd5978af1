/** An initiator's SCSI error recovery, which a model of firmware can wrap or replace. */
package org.sassim.domain.recovery;
