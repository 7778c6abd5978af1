/** The port layer (clause 8): ports formed from phys, and connections opened for frames. */
package org.sassim.port;
