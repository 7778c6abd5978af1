/** What the reports of traces and of loads share: the writing of files, and percentiles. */
package org.sassim.testkit.output;
