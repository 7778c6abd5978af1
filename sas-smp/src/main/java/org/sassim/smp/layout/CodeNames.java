package org.sassim.smp.layout;

import java.util.function.LongFunction;
import org.sassim.link.DeviceType;
import org.sassim.link.layout.Formats;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;

/** How the codes that several functions share are printed. */
final class CodeNames {
  static final LongFunction<String> RATE =
      Formats.names(NegotiatedRate.values(), NegotiatedRate::code);
  static final LongFunction<String> REASON = Formats.names(ResetReason.values(), ResetReason::code);
  static final LongFunction<String> DEVICE_TYPE =
      Formats.names(DeviceType.values(), DeviceType::code);
  static final LongFunction<String> EVENT_SOURCE =
      Formats.names(PhyEventSource.values(), PhyEventSource::code);
  static final LongFunction<String> ROUTING = Formats.names("DIRECT", "SUBTRACTIVE", "TABLE");

  /** For a programmed rate, where zero is not "unknown". */
  static final LongFunction<String> OPTIONAL_RATE = code -> code == 0 ? "none" : RATE.apply(code);

  private CodeNames() {}
}
