/**
 * The operation codes, CDBs and parameter data of SCSI (SPC-4, SBC-3, SAT-2), as bytes and nothing
 * else. A mode, log or diagnostic page that only one device has is laid out beside that device.
 */
package org.sassim.transport.scsi.layout;
