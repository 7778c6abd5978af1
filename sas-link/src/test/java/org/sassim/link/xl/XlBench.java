package org.sassim.link.xl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.wire.Run;

/** One XL on an identified link. It logs what XL transmits and what it tells ECM, ECR and BPP. */
final class XlBench {
  static final SasAddress A = SasAddress.of(0x500000000000000AL);
  static final SasAddress B = SasAddress.of(0x500000000000000BL);
  static final SasAddress C = SasAddress.of(0x500000000000000CL);

  /** The OPEN that this phy forwards or receives in the fixtures. */
  static final OpenFrame B_TO_A = open(B, A);

  final Simulation simulation = new Simulation(1);
  final Xl xl;
  final VirtualPhy phy = new VirtualPhy(simulation.site("near"), LinkRate.G3);
  private final List<String> log = new ArrayList<>();
  private final List<Xl> machines = new ArrayList<>();
  PhyStatus status;
  PathRequest request;
  OpenFrame forwarded;
  boolean mayReversePath = true;

  XlBench(boolean breakReply) {
    VirtualPhy farPhy = new VirtualPhy(simulation.site("far"), LinkRate.G3);
    VirtualPhy.join(phy, farPhy);
    new PhyLink(simulation.site("near"), loggingRuns(phy), 0, new End(true, true)).powerOn();
    new PhyLink(simulation.site("far"), farPhy, 0, new End(false, breakReply)).powerOn();
    simulation.settle();
    xl = machines.get(0);
    log.clear();
  }

  static OpenFrame open(SasAddress source, SasAddress destination) {
    return OpenFrame.of(true, Protocol.SSP, LinkRate.G3, destination, source);
  }

  /** Brings XL to a state by the shortest dialogue, and forgets that dialogue. */
  XlBench in(XlState state) {
    switch (state) {
      case IDLE -> {}
      case REQUEST_PATH -> receive(B_TO_A);
      case OPEN_CONFIRM_WAIT -> in(XlState.REQUEST_PATH).xl.arbWon();
      case OPEN_REJECT -> in(XlState.REQUEST_PATH).xl.arbReject(Primitive.OPEN_REJECT_RETRY);
      case FORWARD_OPEN -> xl.forwardOpen(B_TO_A, 0);
      case OPEN_RESPONSE_WAIT -> in(XlState.FORWARD_OPEN).waitMicroseconds(1);
      case CONNECTED -> in(XlState.OPEN_CONFIRM_WAIT).xl.openAccept(0);
      case CLOSE_WAIT -> in(XlState.CONNECTED).xl.forwardClose(Primitive.CLOSE_NORMAL, 0);
      case BREAK_WAIT -> in(XlState.CONNECTED).xl.forwardBreak();
      default -> throw new IllegalArgumentException(state + " takes no time");
    }
    assertThat(xl.state()).isEqualTo(state);
    log.clear();
    return this;
  }

  void receive(OpenFrame open) {
    xl.addressFrameReceived(open.encode());
  }

  void receive(Primitive primitive) {
    xl.primitiveReceived(primitive);
  }

  void waitMicroseconds(int microseconds) {
    simulation.runFor(microseconds * Ticks.MICROSECOND);
  }

  /** What XL has done since the last call. */
  List<String> output() {
    List<String> output = List.copyOf(log);
    log.clear();
    return output;
  }

  long count(PhyEventSource source) {
    return phy.events().value(source);
  }

  /** The phy, logging each run at the moment at which it is asked to transmit it. */
  private PhyLayer loggingRuns(PhyLayer real) {
    return Reflection.newProxy(
        PhyLayer.class,
        (proxy, method, arguments) -> {
          if (method.getName().equals("transmit") && arguments[1] instanceof Run run) {
            log.add(
                run.kind() == Run.Kind.PRIMITIVES
                    ? run.primitive().toString()
                    : OpenFrame.decode(run.frame().bytes()).toString());
          }
          return method.invoke(real, arguments);
        });
  }

  private <T> T recorder(Class<T> type) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                record(method.getName(), arguments == null ? null : arguments[0])));
  }

  private Object record(String message, Object argument) {
    if (message.equals("partialPathwayTimeout")) {
      return 7 * Ticks.MICROSECOND;
    } else if (message.equals("mayReversePath")) {
      return mayReversePath;
    } else if (argument instanceof PhyStatus reported) {
      status = reported;
    } else if (argument instanceof Primitive) {
      log.add(message + " " + argument);
    } else if (!message.equals("becameIdle") && !message.equals("joinSsp")) {
      request = argument instanceof PathRequest requested ? requested : request;
      forwarded = argument instanceof OpenFrame open ? open : forwarded;
      log.add(message);
    }
    return null;
  }

  /** The far end only completes the identification; the tests speak in its place. */
  private final class End implements PhyLink.Owner, LinkControl {
    private final boolean underTest;
    private final boolean breakReply;

    End(boolean underTest, boolean breakReply) {
      this.underTest = underTest;
      this.breakReply = breakReply;
    }

    @Override
    public IdentifyFrame identity(ResetReason reason) {
      IdentifyFrame identity =
          IdentifyFrame.of(DeviceType.EXPANDER, Set.of(), Set.of(Protocol.SMP), C, C, 0);
      return breakReply ? identity : identity.asSas11();
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      if (!underTest) {
        return this;
      }
      machines.add(
          new Xl(
              logicalPhy,
              recorder(EcmRequests.class),
              recorder(EcrMessages.class),
              recorder(BppRequests.class)));
      return machines.get(0);
    }

    @Override
    public void linkUp() {}

    @Override
    public void linkDown() {}

    @Override
    public void hardResetReceived() {}

    @Override
    public void enable() {}

    @Override
    public void disable() {}

    @Override
    public void primitiveReceived(Primitive primitive) {}

    @Override
    public void addressFrameReceived(byte[] frame) {}
  }
}
