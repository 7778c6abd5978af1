package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** A settled domain: a host on phy 0 of an expander of 12 phys, and a disk on its phy 4. */
final class Shelf {
  static final int DISK_PHY = 4;
  static final int EMPTY_PHY = 7;

  final Domain domain = CheckedDomains.create();
  final Initiator host =
      domain.addInitiator("host", 1, options -> options.sasAddress(0x5000000000000A00L));
  final SasDisk disk =
      domain.addSasDisk("disk", options -> options.sasAddress(0x5000000000000D00L));
  final Expander jbod;
  final Cable uplink;
  final Cable diskCable;

  Shelf() {
    this(options -> {});
  }

  Shelf(Consumer<ExpanderOptions> more) {
    jbod =
        domain.addExpander(
            "jbod", 12, options -> more.accept(options.sasAddress(0x5000000000000E00L)));
    uplink = domain.connect(host, jbod);
    diskCable = domain.connect(jbod.phy(DISK_PHY), disk.phy(0));
    domain.powerOn();
    domain.settle();
  }

  /** The bytes of a hexadecimal text, in which {@code 00*8} stands for eight zeros. */
  static byte[] bytes(String text) {
    StringBuilder digits = new StringBuilder();
    for (String word : Splitter.on(' ').omitEmptyStrings().split(text)) {
      int star = word.indexOf('*');
      digits.append(
          star < 0
              ? word
              : word.substring(0, star).repeat(Integer.parseInt(word.substring(star + 1))));
    }
    return HexFormat.of().parseHex(digits);
  }

  byte[] raw(String request) {
    return host.smp(jbod, bytes(request)).await();
  }

  <R extends SmpResponse> R smp(SmpRequest<R> request) {
    return host.smp(jbod, request).await();
  }

  DiscoverResponse discover(int phy) {
    return smp(Smp.discover(phy));
  }

  /** Sends a request that must be accepted, and waits for all that follows from it. */
  void perform(SmpRequest<?> request) {
    assertThat(smp(request).result()).isEqualTo(SmpResult.SMP_FUNCTION_ACCEPTED);
    domain.settle();
  }

  /** Starts to record what the phys of a device receive whose name begins with a text. */
  Trace arrivals(Device device, String text) {
    return domain.trace(
        event ->
            event.device().equals(device.name())
                && event.phy().isPresent()
                && event.kind() == TraceEvent.Kind.RECEIVED
                && event.text().startsWith(text));
  }
}
