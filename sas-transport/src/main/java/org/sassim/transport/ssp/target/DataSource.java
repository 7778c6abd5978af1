package org.sassim.transport.ssp.target;

/** A device server's read data. A retry asks for the same bytes again. */
@FunctionalInterface
public interface DataSource {
  /** Copies bytes, counted from the start of this Send Data-In request, into a frame. */
  void copy(int offset, byte[] frame, int frameOffset, int length);
}
