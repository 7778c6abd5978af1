/**
 * SMP requests and responses as immutable values. {@link org.sassim.smp.Smp} makes the requests.
 */
package org.sassim.smp;
