/** Puts the library's own expander firmware together. */
package org.sassim.domain.firmware;
