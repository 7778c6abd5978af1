/** The inside of a SATA disk. */
package org.sassim.domain.sata;
