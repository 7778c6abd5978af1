/** ATA commands: which disk is in a slot, affiliations and spin-up hold. */
package org.sassim.domain.driver.sata;
