/** Ready suites of tests for a model of expander firmware or of a discover process. */
package org.sassim.testkit.conformance;
