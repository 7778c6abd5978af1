package org.sassim.domain.decoding;

/**
 * How one protocol's frames read. A frame comes without its CRC, and may hold any bytes or none.
 */
interface Decoding {
  String name(byte[] frame);

  String summary(byte[] frame);

  void addFields(byte[] frame, Fields fields);
}
