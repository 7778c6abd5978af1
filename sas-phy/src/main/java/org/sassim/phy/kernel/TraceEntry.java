package org.sassim.phy.kernel;

import com.google.common.base.CharMatcher;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * An event as a site reported it.
 *
 * @param detail what happened, immutable; its type says which accessor it answers
 * @param decoder knows the names that addresses had at the time
 */
record TraceEntry(
    long startTicks,
    long endTicks,
    Site site,
    Layer layer,
    Kind kind,
    Object detail,
    int dwords,
    long transmission,
    TraceDecoder decoder)
    implements TraceEvent {
  @Override
  public Duration time() {
    return Ticks.toDuration(startTicks);
  }

  @Override
  public Duration end() {
    return Ticks.toDuration(endTicks);
  }

  @Override
  public String device() {
    return site.device();
  }

  @Override
  public OptionalInt phy() {
    return site.phyIdentifier();
  }

  @Override
  public int logicalLink() {
    return site.logicalLinkNumber();
  }

  @Override
  public String place() {
    return site.toString();
  }

  @Override
  public Optional<Primitive> primitive() {
    return dwords > 0 ? detail(Primitive.class) : Optional.empty();
  }

  @Override
  public Optional<WireFrame> frame() {
    return detail(WireFrame.class);
  }

  @Override
  public boolean isInvalid() {
    return dwords > 0 && !(detail instanceof Primitive || detail instanceof WireFrame);
  }

  @Override
  public Optional<Transition> transition() {
    return detail(Transition.class);
  }

  @Override
  public Optional<Link> link() {
    return detail(Link.class);
  }

  @Override
  public String text() {
    if (detail instanceof Primitive primitive) {
      boolean usual = dwords == 0 || dwords == primitive.sequence().transmitted();
      return usual ? primitive.toString() : primitive + " x" + dwords;
    } else if (isInvalid()) {
      return dwords == 1 ? "an invalid dword" : dwords + " invalid dwords";
    }
    return decoder.withNames(detail.toString());
  }

  /** One line, whatever the names of the devices hold. */
  @Override
  public String toString() {
    String mark =
        switch (kind) {
          case TRANSMITTED -> "->";
          case RECEIVED -> "<-";
          case TRANSITION, LINK_UP, LINK_DOWN, NOTE -> "";
        };
    String line =
        String.format(
            Locale.ROOT, "%14s  %-14s %2s %s", Ticks.format(startTicks), site, mark, text());
    return CharMatcher.javaIsoControl().replaceFrom(line, ' ');
  }

  <T> Optional<T> detail(Class<T> type) {
    return type.isInstance(detail) ? Optional.of(type.cast(detail)) : Optional.empty();
  }
}
