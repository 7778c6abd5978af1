package org.sassim.expander.bridge;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.ata.IdentifyData;
import org.sassim.transport.layout.Fis;
import org.sassim.transport.queue.AtaPort;
import org.sassim.transport.queue.AtaQueue;
import org.sassim.transport.queue.ResetLadder;
import org.sassim.transport.stp.SataHost;

/**
 * The STP/SATA bridge of one expander phy. When its SATA link comes up it takes the device's first
 * FIS (9.3.1) and reads its IDENTIFY DEVICE data. Only then does the phy show a device, and its STP
 * target port take connections (7.17.5).
 */
public final class Bridge extends StateMachine<Bridge.State, Bridge.Transition> {
  /** How long a device may take over a command of the bridge's own, or one that it relays. */
  private static final AtaQueue.Settings QUEUE =
      new AtaQueue.Settings(Duration.ofSeconds(30), new ResetLadder(), /* ownLink= */ true);

  private static final Duration IDENTIFY_TIMEOUT = Duration.ofSeconds(1);

  /** SAS describes these steps in prose, so their names and numbers are our own. */
  enum State implements MachineState {
    LINK_DOWN("BR0:Link_Down"),
    AWAIT_FIRST_FIS("BR1:Await_First_FIS"),
    IDENTIFY("BR2:Identify"),
    /** IDENTIFY DEVICE got no answer, and SRST is under way. */
    RESET_DEVICE("BR3:Reset_Device"),
    /** All is known, and the last exchange on the SATA link has yet to end. */
    AWAIT_IDLE("BR4:Await_Idle"),
    /** The hidden link to the ECR has yet to come up. */
    AWAIT_PORT("BR5:Await_Port"),
    /** With a single affiliation, dwords cross unchanged. */
    PASS_THROUGH("BR6:Pass_Through"),
    /** With several or none, the bridge is the only host of the device. */
    SHARED_ACCESS("BR7:Shared_Access");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  enum Transition implements MachineTransition<State> {
    LINK_LOST(null, State.LINK_DOWN),
    LINK_CAME_UP(State.LINK_DOWN, State.AWAIT_FIRST_FIS),
    IDENTITY_WANTED(State.AWAIT_FIRST_FIS, State.IDENTIFY),
    IDENTITY_NOT_WANTED(State.AWAIT_FIRST_FIS, State.AWAIT_IDLE),
    IDENTIFY_ANSWERED(State.IDENTIFY, State.AWAIT_IDLE),
    IDENTIFY_FAILED(State.IDENTIFY, State.RESET_DEVICE),
    RESET_ANSWERED(State.RESET_DEVICE, State.AWAIT_IDLE),
    LINK_IDLE(State.AWAIT_IDLE, State.AWAIT_PORT),
    READY_TO_PASS(State.AWAIT_PORT, State.PASS_THROUGH),
    READY_TO_SHARE(State.AWAIT_PORT, State.SHARED_ACCESS);

    private final Edge<State> edge;

    Transition(@Nullable State from, State to) {
      edge = new Edge<>(from, to, "7.17.5");
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final PhyLink link;
  private final BridgeSettings settings;
  private final SasAddress address;
  private final Affiliations affiliations;
  private final SataPhy sataPhy;
  private final SataHost host;
  private final AtaQueue queue;
  private final StpTargetPort port;
  private final Timer announcement;
  private final byte[] firstFis = new byte[Fis.REGISTER_BYTES];

  private @Nullable SataChannel channel;
  private @Nullable IdentifyData identity;
  private SasAddress deviceName = SasAddress.NONE;

  /** Whether the link was reset since IDENTIFY DEVICE hung. To ask again would never end. */
  private boolean identifyHung;

  /** The bridge behind the link of one phy of an expander. */
  public Bridge(
      Site expander,
      SasAddress expanderAddress,
      int phy,
      PhyLink link,
      BridgeSettings settings,
      HiddenLink.Factory toEcr) {
    super(expander.part("bridge " + phy), Layer.LINK, State.LINK_DOWN, Transition.class);
    this.link = link;
    this.settings = settings;
    address = settings.addressAt(expanderAddress, phy);
    affiliations = new Affiliations(settings.affiliations);
    Events events = new Events();
    sataPhy = new SataPhy(expander.phy(phy), link.phy(), events);
    host = new SataHost(site, events);
    queue = new AtaQueue(site.scheduler(), address, events, QUEUE);
    port =
        new StpTargetPort(
            site, settings, link.phy().events(), toEcr, address, affiliations, events);
    announcement = timer("its turn to announce the SATA device", this::announce);
  }

  /** The address of the STP target port. */
  public SasAddress sasAddress() {
    return address;
  }

  /** What takes the dwords of the SATA link. */
  public LinkControl linkControl() {
    return sataPhy;
  }

  public Affiliations affiliations() {
    return affiliations;
  }

  /** The REGISTER DEVICE TO HOST FIS field, whose first byte is zero until the FIS has come. */
  public byte[] reportedFis() {
    return settings.swapsFisBytes ? ReportPhySata.byteSwapped(firstFis) : firstFis.clone();
  }

  /** The ATTACHED DEVICE NAME field. */
  public SasAddress deviceName() {
    return deviceName;
  }

  public void setDeviceName(SasAddress name) {
    deviceName = name;
  }

  public void clearAffiliation(SasAddress initiator) {
    affiliations.clear(initiator);
    port.wake();
  }

  public void powerOff() {
    affiliations.powerOff();
    Arrays.fill(firstFis, (byte) 0);
  }

  private boolean isShared() {
    return settings.affiliations != 1;
  }

  @Override
  protected void enter(State entered) {
    switch (entered) {
      case LINK_DOWN -> forgetDevice();
      case AWAIT_FIRST_FIS -> {
        channel().setThrottling(true);
        host.connect(channel());
        port.enable();
      }
      case IDENTIFY ->
          queue
              .probe(AtaCommand.identifyDevice().withTimeout(IDENTIFY_TIMEOUT))
              .onSuccess(this::identifyAnswered)
              .onFailure(failure -> takeIfIn(State.IDENTIFY, Transition.IDENTIFY_FAILED));
      // The device then goes without a name (7.17.5).
      case RESET_DEVICE ->
          queue
              .softReset()
              .onSuccess(signature -> takeIfIn(State.RESET_DEVICE, Transition.RESET_ANSWERED));
      case AWAIT_IDLE -> {}
      case AWAIT_PORT -> announcement.trigger();
      case PASS_THROUGH -> {
        host.disconnect();
        serve(new PassThrough(channel(), port::wake));
      }
      case SHARED_ACCESS -> serve(new SharedAccess(site, address, queue, identity, port::wake));
    }
  }

  /** For news that may come after the link has gone down, or more than once. */
  private void takeIfIn(State expected, Transition transition) {
    if (state() == expected) {
      take(transition);
    }
  }

  private void forgetDevice() {
    identity = null;
    deviceName = SasAddress.NONE;
    firstFis[0] = 0;
    port.disable();
    queue.giveUp(Failure.of(Failure.Kind.NO_LINK, "the SATA link is down"));
    host.disconnect();
  }

  private void identifyAnswered(AtaResult result) {
    if (state() == State.IDENTIFY) {
      identity = IdentifyData.in(result).filter(IdentifyData::isIntact).orElse(null);
      take(Transition.IDENTIFY_ANSWERED);
    }
  }

  private void announce() {
    if (state() == State.AWAIT_PORT && port.isReady()) {
      take(isShared() ? Transition.READY_TO_SHARE : Transition.READY_TO_PASS);
    }
  }

  private void serve(Relay relay) {
    port.serve(relay, channel(), link.phy().logicalRate());
    deviceName = identity == null ? SasAddress.NONE : identity.worldWideName();
    link.sataDeviceIdentified(address, firstFis);
  }

  private SataChannel channel() {
    return requireNonNull(channel);
  }

  private final class Events implements SataPhy.Port, SataHost.Owner, AtaPort, StpTargetPort.Owner {
    @Override
    public void linkUp(SataChannel started, LinkRate rate) {
      channel = started;
      take(Transition.LINK_CAME_UP);
    }

    @Override
    public void linkDown() {
      take(Transition.LINK_LOST);
    }

    @Override
    public void firstFisReceived(byte[] fis) {
      System.arraycopy(fis, 0, firstFis, 0, firstFis.length);
      queue.linkUp(AtaResult.ofFis(fis));
      boolean wanted = (settings.readsIdentifyData || isShared()) && !identifyHung;
      identifyHung = false;
      take(wanted ? Transition.IDENTITY_WANTED : Transition.IDENTITY_NOT_WANTED);
    }

    @Override
    public Submission<AtaResult> send(AtaCommand command) {
      return host.transport().submit(command);
    }

    @Override
    public Submission<AtaResult> sendSoftReset() {
      return host.transport().softReset();
    }

    @Override
    public void linkIdle() {
      takeIfIn(State.AWAIT_IDLE, Transition.LINK_IDLE);
    }

    @Override
    public void portReady() {
      announcement.trigger();
    }

    @Override
    public void resetLink() {
      identifyHung = state() == State.IDENTIFY || state() == State.RESET_DEVICE;
      link.linkReset();
    }

    /** The reset makes the device abort the commands of the lost initiator (4.5). */
    @Override
    public void nexusLost() {
      link.linkReset(ResetReason.I_T_NEXUS_LOSS);
    }
  }
}
