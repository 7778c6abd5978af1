package org.sassim.link.connection;

/** The messages of a protocol's link layer to SL_CC. */
public interface ConnectionControl {
  void requestClose();

  void requestBreak();
}
