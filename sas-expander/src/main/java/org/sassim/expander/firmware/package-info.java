/** The library's own expander firmware, which sees the exported chip and nothing else. */
package org.sassim.expander.firmware;
