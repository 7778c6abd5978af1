/** The writing of files, for traces and reports alike. */
package org.sassim.testkit.output;
