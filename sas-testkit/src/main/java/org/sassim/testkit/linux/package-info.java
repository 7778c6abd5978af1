/** Fetches, builds and runs a Linux guest. */
package org.sassim.testkit.linux;
