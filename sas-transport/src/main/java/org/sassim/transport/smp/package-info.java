/** The SMP transport layer (9.4): one request and one response in each connection. */
package org.sassim.transport.smp;
