/**
 * The protocol checker, which judges devices by their wires and shares no code with their state
 * machines.
 */
package org.sassim.testkit.check;
