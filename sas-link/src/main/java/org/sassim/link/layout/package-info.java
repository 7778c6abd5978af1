/**
 * The vocabulary in which frames and pages are described: each field is stated once, as in its
 * table in the standard, and reading, writing and printing follow from that.
 */
package org.sassim.link.layout;
