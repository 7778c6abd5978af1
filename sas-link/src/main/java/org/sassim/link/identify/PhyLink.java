package org.sassim.link.identify;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.RunReceiver;

/**
 * One phy as its device manages it: the link reset sequence, with or without a hard reset (4.4),
 * and what the phy learned from it.
 */
public final class PhyLink {
  /** The device or port that a phy belongs to. */
  public interface Owner {
    /** The IDENTIFY address frame to send now, with the given REASON unless it has none. */
    IdentifyFrame identity(ResetReason reason);

    /**
     * False for test equipment that sends its own dwords in place of the IDENTIFY address frame.
     */
    default boolean transmitsIdentify() {
      return true;
    }

    /** Makes the SL or XL of a logical phy, when it is first needed. */
    LinkControl newLinkControl(LogicalPhy logicalPhy);

    /** The link reset sequence is complete. The link controls are enabled next. */
    void linkUp();

    /** A phy that had been ready, identified or not, left SP15. Its link controls are disabled. */
    void linkDown();

    /** HARD_RESET arrived. This phy resets itself; the owner resets the rest of its port. */
    void hardResetReceived();

    /** A SATA link is ready or in spin-up hold, or a SATA port selector came or went (7.11). */
    default void sataChanged() {}
  }

  /** When a hard reset counts as failed: the longest hot-plug timeout (table 93). */
  private static final long HARD_RESET_LIMIT = 500 * Ticks.MILLISECOND;

  private final Site site;
  private final PhyLayer phy;
  private final long latency;
  private final Owner owner;
  private final List<LogicalPhy> logicalPhys = new ArrayList<>(2);

  /** Runs through both phy reset sequences of a hard reset. */
  private final Timer hardResetUnderWay;

  private boolean hardResetToTransmit;
  private boolean hardResetOfWorkingLink;
  private boolean ready;
  private boolean identifyTimedOut;
  private @Nullable Supplier<LinkControl> sataLinkLayer;
  private ResetReason reason = ResetReason.POWER_ON;
  private @Nullable IdentifyFrame attached;
  private byte[] attachedFrame = new byte[0];
  private SasAddress lastAttachedAddress = SasAddress.NONE;

  /**
   * Attaches a link layer to a phy. The owner is not called before the phy is powered on.
   *
   * @param latency the delay of all that the phy sends: in an expander, the time to cross it
   */
  public PhyLink(Site site, PhyLayer phy, long latency, Owner owner) {
    this.site = site;
    this.phy = phy;
    this.latency = latency;
    this.owner = owner;
    this.hardResetUnderWay = site.timer("a hard reset to end", this::endHardReset);
    phy.attach(new Confirmations());
  }

  /** The link of a SATA device, which never has an identification sequence. */
  public static PhyLink ofSataDevice(Site site, PhyLayer phy, LinkControl sata) {
    PhyLink link = new PhyLink(site, phy, 0, new SataOnlyOwner());
    link.setSataLinkLayer(() -> sata);
    return link;
  }

  public PhyLayer phy() {
    return phy;
  }

  /** What the attached phy said of itself, while the link is up. */
  public Optional<IdentifyFrame> attached() {
    return Optional.ofNullable(attached);
  }

  /** The IDENTIFY address frame or first FIS that {@link #attached} was made from; not a copy. */
  public byte[] attachedFrame() {
    return attachedFrame;
  }

  /** The transmitter of the first logical link, for primitives that concern the whole phy. */
  public DwordTransmitter transmitter() {
    return logicalPhy(0).transmitter();
  }

  /** The address of the last identification, which tells the port that a hard reset is for. */
  public SasAddress lastAttachedAddress() {
    return lastAttachedAddress;
  }

  /** The REASON that this phy gave in its last IDENTIFY address frame. */
  public ResetReason reason() {
    return reason;
  }

  /** The NEGOTIATED PHYSICAL LINK RATE field. */
  public NegotiatedRate negotiatedPhysicalRate() {
    NegotiatedRate status = phy.resetStatus();
    boolean failed = status != NegotiatedRate.UNKNOWN && status.linkRate().isEmpty();
    return hardResetOfWorkingLink && !failed ? NegotiatedRate.RESET_IN_PROGRESS : status;
  }

  /** The NEGOTIATED LOGICAL LINK RATE field. */
  public NegotiatedRate negotiatedLogicalRate() {
    NegotiatedRate physical = negotiatedPhysicalRate();
    return physical.linkRate().isPresent() ? NegotiatedRate.of(phy.logicalRate()) : physical;
  }

  /**
   * Whether a link reset sequence is under way, whoever began it: the phy reset sequence, or the
   * identification after it. The endless retries with a phy that never identifies itself do not
   * count.
   */
  public boolean isResetting() {
    boolean identifying = ready && attached == null && !phy.management().isSataDeviceAttached();
    return !identifyTimedOut && (identifying || phy.isResetting());
  }

  /** Says who takes the link each time that it comes up as a SATA link. */
  public void setSataLinkLayer(Supplier<LinkControl> layer) {
    sataLinkLayer = layer;
  }

  /**
   * The SATA device is ready for commands. It sends no IDENTIFY address frame, so its host says
   * what it is known as, and the link is then up like any other.
   */
  public void sataDeviceIdentified(SasAddress address, byte[] firstFis) {
    identified(
        firstFis.clone(),
        new IdentifyFrame(
            DeviceType.END_DEVICE.code(),
            0,
            ImmutableSet.of(),
            ImmutableSet.of(),
            SasAddress.NONE,
            address,
            0,
            false,
            false,
            false));
  }

  public void powerOn() {
    phy.powerOn();
  }

  public void powerOff() {
    identifyTimedOut = false;
    endHardReset();
    reason = ResetReason.POWER_ON;
    lastAttachedAddress = SasAddress.NONE;
    phy.powerOff();
  }

  /** Runs a link reset sequence, and enables the phy if it was disabled. */
  public void linkReset() {
    linkReset(ResetReason.LINK_RESET);
  }

  /** Like {@link #linkReset()}, with another REASON. */
  public void linkReset(ResetReason cause) {
    endHardReset();
    phy.managementReset(cause);
  }

  /** Runs a link reset sequence that hard resets the attached port. */
  public void hardReset() {
    phy.managementReset(ResetReason.HARD_RESET);
    hardResetToTransmit = true;
    hardResetOfWorkingLink |= phy.resetStatus() == NegotiatedRate.RESET_IN_PROGRESS;
    hardResetUnderWay.startHousekeeping(HARD_RESET_LIMIT);
  }

  /** Takes part in the hard reset of its port, which this phy or another received (4.4.2.1). */
  public void resetWithPort() {
    phy.restart(ResetReason.HARD_RESET);
    hardResetUnderWay.startHousekeeping(HARD_RESET_LIMIT);
  }

  public void disable() {
    endHardReset();
    phy.disable();
  }

  private void identified(byte[] frame, IdentifyFrame identity) {
    if (attached == null) {
      attached = identity;
      attachedFrame = frame;
      identifyTimedOut = false;
      lastAttachedAddress = identity.sasAddress();
      endHardReset();
      owner.linkUp();
    }
  }

  private void endHardReset() {
    hardResetUnderWay.stop();
    hardResetToTransmit = false;
    hardResetOfWorkingLink = false;
  }

  private LogicalPhy logicalPhy(int index) {
    while (logicalPhys.size() <= index) {
      int next = logicalPhys.size();
      Site logicalSite = site.logicalLink(next);
      logicalPhys.add(new LogicalPhy(logicalSite, phy, next, latency, new Outcomes()));
    }
    return logicalPhys.get(index);
  }

  private final class Confirmations implements PhyLayer.Client {
    private int withLinkControl;

    @Override
    public void startReceiver() {
      for (; withLinkControl < phy.logicalLinks(); withLinkControl++) {
        LogicalPhy logicalPhy = logicalPhy(withLinkControl);
        logicalPhy.setLinkControl(owner.newLinkControl(logicalPhy));
      }
      logicalPhys.subList(0, phy.logicalLinks()).forEach(LogicalPhy::startReceiver);
    }

    @Override
    public void ready() {
      ready = true;
      List<LogicalPhy> inUse = logicalPhys.subList(0, phy.logicalLinks());
      if (hardResetToTransmit) {
        hardResetToTransmit = false;
        inUse.forEach(LogicalPhy::transmitHardReset);
        return;
      }
      // The second sequence of a hard reset starts with a loss of sync, but is not caused by one.
      reason = hardResetUnderWay.isRunning() ? ResetReason.HARD_RESET : phy.resetReason();
      IdentifyFrame identity = owner.identity(reason);
      for (LogicalPhy logicalPhy : inUse) {
        if (owner.transmitsIdentify()) {
          logicalPhy.transmitIdentify(identity);
        } else {
          logicalPhy.withholdIdentify(identity);
        }
      }
    }

    @Override
    public void sataReady() {
      ready = true;
      reason = phy.resetReason();
      endHardReset();
      owner.sataChanged();
      logicalPhy(0)
          .enableSata(requireNonNull(sataLinkLayer, "the phy has no SATA link layer").get());
    }

    @Override
    public void sataSpinupHold() {
      owner.sataChanged();
    }

    @Override
    public void sataPortSelectorChanged() {
      owner.sataChanged();
    }

    @Override
    public void notReady() {
      boolean wasReady = ready;
      ready = false;
      attached = null;
      logicalPhys.forEach(LogicalPhy::phyNotReady);
      if (wasReady) {
        owner.linkDown();
      }
    }

    @Override
    public void surroundingsChanged() {
      logicalPhys.forEach(LogicalPhy::expectSuccess);
    }

    @Override
    public RunReceiver receiver(int logicalLink) {
      return logicalPhy(logicalLink).receiver();
    }
  }

  private final class Outcomes implements SlIrIrc.Outcomes {
    @Override
    public void identificationSequenceComplete(byte[] identify) {
      identified(identify, IdentifyFrame.decode(identify));
    }

    @Override
    public void hardResetReceived() {
      resetWithPort();
      owner.hardResetReceived();
    }

    @Override
    public void identifyTimeout() {
      identifyTimedOut = true;
      phy.restart(ResetReason.UNKNOWN);
    }
  }
}
