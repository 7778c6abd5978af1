/** The SMP link layer (7.18.5). */
package org.sassim.link.smp;
