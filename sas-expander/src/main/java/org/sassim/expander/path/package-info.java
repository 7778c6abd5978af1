/** Tells users whether a connection request would arrive. No device uses it. */
package org.sassim.expander.path;
