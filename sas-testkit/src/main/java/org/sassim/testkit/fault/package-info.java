/**
 * The faults that take more than a switch: they move disks, bring other hosts, or wait for a
 * moment.
 */
package org.sassim.testkit.fault;
