package org.sassim.scenarios.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;

/**
 * A settled domain around an expander of 12 phys whose chip the test holds. Two hosts are on its
 * phys 0 and 1, and two SAS disks on 4 and 5.
 */
final class Bench {
  final Domain domain = CheckedDomains.create();
  final Initiator host = domain.addInitiator("host", 1);
  final Initiator otherHost = domain.addInitiator("other", 1);
  final SasDisk disk = domain.addSasDisk("disk");
  final SasDisk otherDisk = domain.addSasDisk("otherDisk");
  final Expander jbod;
  final Cable diskCable;

  /** That of the last power on. */
  ExpanderChip chip;

  Bench() {
    this(options -> {});
  }

  Bench(Consumer<ExpanderOptions> more) {
    jbod =
        domain.addExpander(
            "jbod",
            12,
            options ->
                more.accept(
                    options.firmware(
                        (made, builtIn) -> {
                          chip = made;
                          return builtIn;
                        })));
    domain.connect(host.phy(0), jbod.phy(0));
    domain.connect(otherHost.phy(0), jbod.phy(1));
    diskCable = domain.connect(jbod.phy(4), disk.phy(0));
    domain.connect(jbod.phy(5), otherDisk.phy(0));
    domain.powerOn();
    domain.settle();
  }

  static Bench with(BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> firmware) {
    return new Bench(options -> options.firmware(firmware));
  }

  <R extends SmpResponse> R smp(SmpRequest<R> request) {
    return host.smp(jbod, request).await();
  }

  /** Starts to record the arrivals of a primitive at a device. */
  Trace arrivals(Device device, Primitive primitive) {
    return domain.trace(
        TraceFilter.WIRE
            .at(device)
            .kinds(TraceEvent.Kind.RECEIVED)
            .and(event -> event.primitive().equals(Optional.of(primitive))));
  }

  /** Adds an expander with a disk behind phy 8, and returns the disk. */
  SasDisk cascade(Consumer<ExpanderOptions> options) {
    Expander far = domain.addExpander("far", 4, options);
    SasDisk farDisk = domain.addSasDisk("farDisk");
    domain.connect(jbod.phy(8), far.phy(0));
    domain.connect(far, farDisk);
    domain.settle();
    return farDisk;
  }

  static void assertRejected(Pending<?> request, Primitive openReject) {
    assertThatExceptionOfType(OperationFailedException.class)
        .isThrownBy(request::await)
        .satisfies(failure -> assertThat(failure.openReject()).contains(openReject));
  }
}
