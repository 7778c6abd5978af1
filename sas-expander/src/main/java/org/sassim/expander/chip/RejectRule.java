package org.sassim.expander.chip;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Arrangement;

/**
 * The connection requests that an expander refuses. A rule is in force from {@link
 * ExpanderChip#reject} on. Each call narrows it, in place of any earlier call of the same method,
 * and returns it. Only the library implements this interface.
 *
 * <pre>{@code
 * RejectRule rule = chip.reject(Primitive.OPEN_REJECT_RETRY, "spinning up").toPhys(4, 5);
 * }</pre>
 */
public interface RejectRule extends Arrangement {
  /** Only those with this SOURCE SAS ADDRESS. */
  @CanIgnoreReturnValue
  RejectRule from(SasAddress source);

  /** Only those with this DESTINATION SAS ADDRESS, which may be the expander's own. */
  @CanIgnoreReturnValue
  RejectRule to(SasAddress destination);

  /** Only those that arrive on these phys. */
  @CanIgnoreReturnValue
  RejectRule fromPhys(int... phys);

  /**
   * Only those that would leave by these phys. They take another phy of the port if there is one.
   */
  @CanIgnoreReturnValue
  RejectRule toPhys(int... phys);

  /** Only those for this protocol. */
  @CanIgnoreReturnValue
  RejectRule protocol(Protocol protocol);
}
