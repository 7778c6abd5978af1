/** Prints a domain as a script that builds it again. */
package org.sassim.testkit.script;
