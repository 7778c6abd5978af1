/** What the hardware of an adapter and that of any other end device have in common. */
package org.sassim.domain.hardware;
