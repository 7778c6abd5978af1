/** The explorer, which runs a scenario under many schedules of faults and shrinks what fails. */
package org.sassim.testkit.explore;
