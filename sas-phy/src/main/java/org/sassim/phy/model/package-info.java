/** Time and pending results, for tests and for models of firmware. */
package org.sassim.phy.model;
