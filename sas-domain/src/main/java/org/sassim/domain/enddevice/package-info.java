/** The line through an end device: its port layer, and the firmware that users put on it. */
package org.sassim.domain.enddevice;
