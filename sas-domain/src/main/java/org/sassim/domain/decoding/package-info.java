/** Frames as an analyzer shows them: by name, in one line, and field by field. */
package org.sassim.domain.decoding;
