package org.sassim.link;

import com.google.common.collect.ImmutableList;
import java.util.Optional;

/** What a connection carries (table 136). */
public enum Protocol {
  /** The Serial Management Protocol, for expanders. */
  SMP(0),
  /** The Serial SCSI Protocol. */
  SSP(1),
  /** The Serial ATA Tunneled Protocol. */
  STP(2);

  private static final ImmutableList<Protocol> BY_CODE = ImmutableList.copyOf(values());

  private final int code;

  Protocol(int code) {
    this.code = code;
  }

  /** The protocol with this code, unless the code is reserved. */
  public static Optional<Protocol> ofCode(int code) {
    return code >= 0 && code < BY_CODE.size() ? Optional.of(BY_CODE.get(code)) : Optional.empty();
  }

  /** The value of the PROTOCOL field of an OPEN address frame. */
  public int code() {
    return code;
  }
}
