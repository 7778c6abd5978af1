package org.sassim.testkit.conformance;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** A host without discovery or recovery, so that an expander gets only what a case sends. */
final class ZoneHost {
  private static final int RESULT = 2;
  private static final int TRIES_WHILE_BUSY = 100;

  final Initiator device;
  final List<BroadcastType> heard = new ArrayList<>();

  private final Expander expander;
  private @Nullable HostAdapter adapter;
  private int tag;

  ZoneHost(String name, Expander expander, int phy) {
    this.expander = expander;
    device =
        expander
            .domain()
            .addInitiator(
                name, 1, options -> options.driver((powered, builtIn) -> driver(powered)));
    expander.domain().connect(device.phy(0), expander.phy(phy));
  }

  /** The response, after any that say BUSY. */
  byte[] send(byte[] request) {
    byte[] response;
    int tries = 0;
    do {
      device.domain().runFor(Duration.ofMillis(10L * tries));
      response = requireNonNull(adapter).smp(Route.to(expander.sasAddress()), request).await();
    } while (resultOf(response) == SmpResult.BUSY && ++tries < TRIES_WHILE_BUSY);
    return response;
  }

  static SmpResult resultOf(byte[] response) {
    return SmpResult.of(response[RESULT] & 0xFF);
  }

  @CanIgnoreReturnValue
  byte[] expect(byte[] request, SmpResult... results) {
    byte[] response = send(request);
    assertThat(resultOf(response))
        .as(
            "the result that %s gets for %s",
            device, HexFormat.ofDelimiter(" ").formatHex(request, 0, Math.min(request.length, 16)))
        .isIn((Object[]) results);
    return response;
  }

  /** Expects each to be accepted, and returns the last response. */
  @CanIgnoreReturnValue
  byte[] run(byte[]... requests) {
    byte[] response = new byte[0];
    for (byte[] request : requests) {
      response = expect(request, SmpResult.SMP_FUNCTION_ACCEPTED);
    }
    return response;
  }

  void expectAccess(Device target) {
    expectAnswer(target, Primitive.OPEN_ACCEPT);
  }

  void expectNoAccess(Device target) {
    expectAnswer(target, Primitive.OPEN_REJECT_ZONE_VIOLATION);
  }

  /** Sends a command. OPEN_ACCEPT stands for any status, which has come the way back too. */
  void expectAnswer(Device target, Primitive expected) {
    Submission<ScsiResult> command =
        requireNonNull(adapter)
            .scsi(Route.to(target.sasAddress()), ScsiRequest.testUnitReady().withTag(tag++));
    String answer = Primitive.OPEN_ACCEPT.toString();
    try {
      command.timeout(Duration.ofNanos(200_000)).await();
    } catch (OperationFailedException failure) {
      answer =
          failure
              .openReject()
              .or(command::openReject)
              .map(Primitive::toString)
              .orElse(failure.reason());
      command.forget();
    }
    assertThat(answer)
        .as("the answer to an OPEN from %s to %s", device, target)
        .isEqualTo(expected.toString());
  }

  private HostDriver driver(HostAdapter powered) {
    adapter = powered;
    return new HostDriver() {
      @Override
      public void broadcastReceived(int phy, BroadcastType type) {
        heard.add(type);
      }
    };
  }
}
