package org.sassim.domain;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.topology.Topology;

/**
 * A host adapter: an SSP, STP and SMP initiator. Each request goes out on the wire, whether or not
 * discovery found its target.
 */
public final class Initiator extends Device {
  private static final ImmutableSet<Protocol> PROTOCOLS =
      Sets.immutableEnumSet(EnumSet.allOf(Protocol.class));

  private final Map<SasAddress, InitiatorStack> stacks = new LinkedHashMap<>();
  private final ImmutableList<Phy> phys;

  Initiator(Domain domain, String name, InitiatorOptions options) {
    super(domain, name);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int phy = 0; phy < options.phys; phy++) {
      SasAddress address = options.addressOf(phy);
      InitiatorStack stack =
          stacks.computeIfAbsent(
              address,
              own ->
                  new InitiatorStack(stacks.isEmpty() ? site() : site().part(own.toString()), own));
      IdentifyFrame identity =
          IdentifyFrame.of(
              DeviceType.END_DEVICE, PROTOCOLS, Set.of(), options.deviceName(), address, phy);
      made.add(newPhy(phy, options.phySettings, stack.ports, options.ofItsAge(identity)));
    }
    phys = made.build();
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  /** Sends any bytes as an SMP request, and yields what came back. Neither frame has its CRC. */
  public Pending<byte[]> smp(Target target, byte[] request) {
    SasAddress address = addressOf(target);
    Promise<byte[]> promise = promise("SMP request", address);
    stackFor(address)
        .smp
        .send(address, request, promise::succeed, failure -> promise.fail(failure.toString()));
    return promise.pending();
  }

  /** Sends an SMP request from {@link Smp}. A refusal is a response like any other. */
  public <R extends SmpResponse> Pending<R> smp(Target target, SmpRequest<R> request) {
    SasAddress address = addressOf(target);
    Promise<R> promise = promise(request.function(), address);
    stackFor(address)
        .smp
        .send(address, request, promise::succeed, failure -> promise.fail(failure.toString()));
    return promise.pending();
  }

  /** Transmits a Broadcast on one phy of each port, as soon as that phy is idle. */
  public void broadcast(BroadcastType type) {
    checkPowered();
    Primitive primitive =
        type.primitive()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        this + ": no primitive carries Broadcast (" + type + ")"));
    stacks.values().forEach(stack -> stack.ports.transmitBroadcast(primitive));
  }

  @Override
  void start() {
    stacks.values().forEach(InitiatorStack::powerOn);
  }

  @Override
  void stop() {
    stacks.values().forEach(InitiatorStack::powerOff);
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, PROTOCOLS, Set.of(), /* sata= */ false);
  }

  /** The address for a request that this initiator is about to make. */
  SasAddress addressOf(Target target) {
    checkPowered();
    domain().checkOwnTarget(target);
    return target.sasAddress();
  }

  /** The layers through which an address is reached. */
  @SuppressWarnings("UnusedVariable")
  InitiatorStack stackFor(SasAddress address) {
    return stacks.values().iterator().next();
  }

  private <T extends @Nullable Object> Promise<T> promise(Object request, SasAddress address) {
    return scheduler()
        .promise(() -> this + "'s " + request + " to " + domain().inventory().nameOf(address));
  }
}
