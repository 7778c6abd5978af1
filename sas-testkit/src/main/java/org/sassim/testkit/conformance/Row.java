package org.sassim.testkit.conformance;

/** A row of a table of cases: the words that name it, and what sets it apart. */
record Row<T>(String text, T value) {}
