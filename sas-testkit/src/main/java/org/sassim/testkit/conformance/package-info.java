/** Ready suites of tests for models of expanders, hosts and targets. */
package org.sassim.testkit.conformance;
