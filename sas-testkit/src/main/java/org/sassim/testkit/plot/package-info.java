/** Tables and plots of figures: as text, as CSV, and as an HTML page that works offline. */
package org.sassim.testkit.plot;
