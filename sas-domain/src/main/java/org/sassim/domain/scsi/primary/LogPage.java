package org.sassim.domain.scsi.primary;

import java.util.List;
import java.util.function.Supplier;

/**
 * One log page, which has no subpages.
 *
 * @param parameters by ascending code, each with its header
 * @param clear what LOG SELECT does to it
 */
public record LogPage(int code, Supplier<List<byte[]>> parameters, Runnable clear) {
  /** A page that LOG SELECT leaves as it is. */
  public LogPage(int code, Supplier<List<byte[]>> parameters) {
    this(code, parameters, () -> {});
  }
}
