package org.sassim.domain.enddevice;

import java.util.List;
import java.util.function.Supplier;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;

/**
 * The hardware of an end device: its phys, its link layers and its port layer (clause 8). It opens
 * and closes connections, keeps credit and interlocks, and acknowledges frames. What a frame says
 * is for the firmware, and so is whether to send one again.
 *
 * <p>Firmware gets new hardware at each power on. At power off its frames fail as {@link
 * Failure.Kind#POWER_LOST}; from then on it changes nothing, and new frames never end. Only the
 * library implements this interface.
 */
public interface EndDeviceHardware {
  /** The device's name, for messages. */
  String name();

  /** The device's time. Nothing begins on it once the power is gone. */
  Scheduler scheduler();

  /** Whether the device still has the power with which this hardware was made. */
  boolean isPowered();

  /** Adds a line to the trace. The text is made only if someone watches. */
  void note(Supplier<String> text);

  /** The phys, by identifier. */
  List<LocalPhy> phys();

  /** The phy with an identifier. */
  LocalPhy phy(int identifier);

  /**
   * The port at the end of a route, for this device in one of its roles. Frames to that peer take
   * this route from now on. A route that names neither a phy nor a source leaves from the address
   * of phy 0.
   *
   * @throws IllegalArgumentException if the device lacks the role, the phy or the source address
   */
  PortPeer peer(PortRole role, Route route);

  /**
   * Answers every connection request for one of its roles with an OPEN_REJECT. The standard's one
   * for a port that is busy is {@link Primitive#OPEN_REJECT_RETRY} (7.14.4.4.1). Connections that
   * are open go on.
   */
  void rejectOpens(PortRole role, Primitive reject);

  /** Ends {@link #rejectOpens}. A peer that is {@link PortPeer#rejectOpens rejected} stays so. */
  void acceptOpens(PortRole role);

  /** Transmits a Broadcast on one phy of each port, as soon as that phy is idle. */
  void broadcast(BroadcastType type);

  /**
   * Succeeds at the next NOTIFY (ENABLE SPINUP) on any phy (7.2.5.3.2). Only an SSP target is sent
   * those. The domain does not settle before, unless no attached device sends them.
   */
  Pending<Void> nextEnableSpinUp();

  /**
   * Whether SSP targets on its own cables get NOTIFY (ENABLE SPINUP). At first they do if this
   * device is an SSP initiator.
   */
  void setEnablesSpinUp(boolean enables);
}
