/** A trace for people and their tools: text, an HTML viewer, VCD, JSON Lines, DOT and a report. */
package org.sassim.testkit.trace;
