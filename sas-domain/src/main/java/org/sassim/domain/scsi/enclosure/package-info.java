/** The enclosure services process of an expander (SES-2), with the zoning rules of 10.2.9. */
package org.sassim.domain.scsi.enclosure;
