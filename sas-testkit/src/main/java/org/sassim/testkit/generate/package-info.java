/** Random domains, workloads and faults, for jqwik properties and for the explorer. */
package org.sassim.testkit.generate;
