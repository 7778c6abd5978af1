/** What turns a dword into bits and back: the scrambler (7.6) and the 8b10b code (6.2, 6.3). */
package org.sassim.phy.coding;
