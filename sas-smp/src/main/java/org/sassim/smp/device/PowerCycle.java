package org.sassim.smp.device;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.function.Supplier;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.BroadcastType;

/** What any firmware gets of its device. It is made at power on, and dead at power off. */
public abstract class PowerCycle {
  protected final Site site;
  private final Scheduler scheduler;

  protected PowerCycle(Site site) {
    this.site = site;
    scheduler = site.scheduler().untilPowerOff();
  }

  public abstract boolean isPowered();

  public final String name() {
    return site.device();
  }

  public final Scheduler scheduler() {
    return scheduler;
  }

  public final void note(Supplier<String> text) {
    if (site.isTracing(Layer.APPLICATION, TraceEvent.Kind.NOTE) && isUsable()) {
      site.trace(Layer.APPLICATION, TraceEvent.Kind.NOTE, text.get());
    }
  }

  /** Whether a request of the firmware is to have any effect. */
  public final boolean isUsable() {
    site.simulation().checkCaller();
    return isPowered();
  }

  /** Refuses the identifier of a phy that a device with so many lacks. */
  public static int checkPhy(Site device, int identifier, int phys) {
    checkArgument(
        identifier >= 0 && identifier < phys,
        "%s has no phy %s; its phys are 0 to %s",
        device,
        identifier,
        phys - 1);
    return identifier;
  }

  /** Refuses a type of Broadcast that no link can carry. */
  public static Primitive primitiveOf(Site device, BroadcastType type) {
    return type.primitive()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    device + ": no primitive carries Broadcast (" + type + ")"));
  }
}
