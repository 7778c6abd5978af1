/** The host adapter as messages, for a driver in another process. */
package org.sassim.testkit.remote;
