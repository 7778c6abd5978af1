/** The NOTIFY primitives that initiators and expanders transmit. */
package org.sassim.link.notify;
