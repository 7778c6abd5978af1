/** The sending side of a management application client: queues of SMP requests with callbacks. */
package org.sassim.smp.client;
