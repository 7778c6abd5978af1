package org.sassim.phy.kernel;

import java.util.List;
import org.sassim.phy.trace.WireFrame;

/** What the layers above lend to the trace: their frame layouts, and the names of addresses. */
public interface TraceDecoder {
  /** Knows no layout and no name. */
  TraceDecoder PLAIN = new TraceDecoder() {};

  default String name(WireFrame frame) {
    return frame.kind().name();
  }

  /** The frame in one line, its faults aside. */
  default String summary(WireFrame frame) {
    return name(frame) + ", " + frame.length() + " bytes";
  }

  default List<WireFrame.Field> fields(WireFrame frame) {
    return List.of();
  }

  /** The text with each known SAS address replaced by a name. */
  default String withNames(String text) {
    return text;
  }
}
