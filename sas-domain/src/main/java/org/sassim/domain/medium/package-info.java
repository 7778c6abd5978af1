/** What a SAS disk and a SATA disk have in common: blocks, their storage and their defects. */
package org.sassim.domain.medium;
