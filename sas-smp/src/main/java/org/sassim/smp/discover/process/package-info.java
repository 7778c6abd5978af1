/** The library's own discover process (4.7) and configuration subprocess (4.8). */
package org.sassim.smp.discover.process;
