/** The hardware of an initiator, behind {@link org.sassim.domain.host.HostAdapter}. */
package org.sassim.domain.adapter;
