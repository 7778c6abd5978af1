/** ATA commands, their results, and the device server that a model can replace. */
package org.sassim.transport.ata;
