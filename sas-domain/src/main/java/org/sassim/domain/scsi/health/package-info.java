/** What a SAS disk knows of its own state, and the log pages in which it tells that. */
package org.sassim.domain.scsi.health;
