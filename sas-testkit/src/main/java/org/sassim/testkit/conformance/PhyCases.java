package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.conformance.ExpanderBench.DISK_PHY;
import static org.sassim.testkit.conformance.ExpanderBench.EMPTY_PHY;
import static org.sassim.testkit.conformance.ExpanderBench.HOST_PHY;
import static org.sassim.testkit.conformance.ExpanderBench.SLOW_DISK_PHY;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Phy;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverListRequest;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyControlRequest;
import org.sassim.smp.PhyFilter;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.testkit.SasAssertions;

/** How an expander reports and controls its own phys. */
final class PhyCases {
  private PhyCases() {}

  static List<Case> all(Consumer<ExpanderOptions> firmware) {
    return ExpanderBench.cases(firmware)
        .add(
            "10.4.3.4",
            "moves its change count for each change, and only then",
            PhyCases::changeCount)
        .add("10.4.3.10", "reports what is attached to each phy", PhyCases::attachments)
        .add("10.4.3.10", "follows a disk that is pulled and plugged", PhyCases::hotPlug)
        .add("10.4.3.11", "counts link errors until they are cleared", PhyCases::errorLog)
        .add("10.4.3.15", "lists what DISCOVER reports", PhyCases::list)
        .add("10.4.3.15", "filters and limits its list", PhyCases::filteredList)
        .add("10.4.3.28", "resets a link, and shows RESET_IN_PROGRESS meanwhile", PhyCases::resets)
        .add("10.4.3.28", "disables a phy until a link reset", PhyCases::disable)
        .add("10.4.3.28", "keeps the phy that carries the request", PhyCases::ownPhy)
        .add("10.4.3.28", "uses a programmed rate in the same link reset", PhyCases::programmedRate)
        .add("10.4.3.28", "acts only on the expected change count", PhyCases::expectedChangeCount)
        .list();
  }

  private static void changeCount(ExpanderBench bench) {
    bench.assumeSas2();
    int before = bench.changeCount();
    assertThat(before).as("EXPANDER CHANGE COUNT after power on").isNotZero();
    bench.host.broadcast(BroadcastType.CHANGE);
    bench.domain.settle();
    assertThat(bench.changeCount()).as("the count after a forwarded Broadcast").isEqualTo(before);
    bench.diskCable.unplug();
    bench.domain.settle();
    assertThat(bench.changeCount()).as("the count after a disk was pulled").isNotEqualTo(before);
    assertThat(bench.discover(DISK_PHY).expanderChangeCount())
        .as("the count in DISCOVER")
        .isEqualTo(bench.changeCount());
  }

  private static void attachments(ExpanderBench bench) {
    for (int identifier : new int[] {HOST_PHY, DISK_PHY, SLOW_DISK_PHY, EMPTY_PHY}) {
      checkReport(bench.discover(identifier), bench.expander.phy(identifier));
    }
    assertThat(bench.discover(HOST_PHY).attachedInitiatorProtocols()).contains(Protocol.SSP);
    assertThat(bench.discover(DISK_PHY).attachedTargetProtocols()).containsExactly(Protocol.SSP);
  }

  private static void hotPlug(ExpanderBench bench) {
    for (Runnable change : List.<Runnable>of(bench.diskCable::unplug, bench.diskCable::plug)) {
      int before = bench.discover(DISK_PHY).phyChangeCount();
      int elsewhere = bench.discover(SLOW_DISK_PHY).phyChangeCount();
      change.run();
      bench.domain.settle();
      DiscoverResponse after = bench.discover(DISK_PHY);
      checkReport(after, bench.expander.phy(DISK_PHY));
      assertThat(after.phyChangeCount()).as("PHY CHANGE COUNT").isNotEqualTo(before);
      assertThat(bench.discover(SLOW_DISK_PHY).phyChangeCount())
          .as("PHY CHANGE COUNT of another phy")
          .isEqualTo(elsewhere);
    }
  }

  private static void checkReport(DiscoverResponse report, Phy phy) {
    assertThat(report.phyIdentifier()).as("PHY IDENTIFIER of %s", phy).isEqualTo(phy.identifier());
    assertThat(report.sasAddress()).as("SAS ADDRESS of %s", phy).isEqualTo(phy.sasAddress());
    Optional<LinkRate> rate = phy.logicalRate().linkRate();
    assertThat(report.negotiatedLogicalLinkRate().linkRate())
        .as("the rate of %s", phy)
        .isEqualTo(rate);
    assertThat(report.attachedDeviceType())
        .as("ATTACHED DEVICE TYPE of %s", phy)
        .isEqualTo(rate.isPresent() ? DeviceType.END_DEVICE : DeviceType.NONE);
    if (rate.isPresent()) {
      Phy peer = phy.peer().orElseThrow();
      assertThat(report.attachedSasAddress())
          .as("ATTACHED SAS ADDRESS of %s", phy)
          .isEqualTo(peer.sasAddress());
      assertThat(report.attachedPhyIdentifier())
          .as("ATTACHED PHY IDENTIFIER of %s", phy)
          .isEqualTo(peer.identifier());
    }
  }

  private static void errorLog(ExpanderBench bench) {
    bench.diskCable.from(bench.disk).burst(Duration.ofNanos(1_000));
    bench.domain.runFor(Duration.ofMillis(1));
    bench.domain.settle();
    assertThat(invalidDwords(bench, DISK_PHY)).as("INVALID DWORD COUNT after a burst").isPositive();
    assertThat(invalidDwords(bench, SLOW_DISK_PHY)).as("that of another phy").isZero();
    bench.control(Smp.phyControl(DISK_PHY, PhyOperation.CLEAR_ERROR_LOG));
    assertThat(invalidDwords(bench, DISK_PHY)).as("that after CLEAR ERROR LOG").isZero();
  }

  private static long invalidDwords(ExpanderBench bench, int phy) {
    return bench.send(Smp.reportPhyErrorLog(phy)).invalidDwordCount();
  }

  private static void list(ExpanderBench bench) {
    bench.assumeSas2();
    assertThat(
            bench.send(Smp.discoverList(DISK_PHY).longFormat().maximumDescriptors(3)).descriptors())
        .containsExactly(
            bench.discover(DISK_PHY), bench.discover(SLOW_DISK_PHY), bench.discover(EMPTY_PHY));
    List<DiscoverResponse> brief = bench.send(Smp.discoverList(0)).descriptors();
    assertThat(brief)
        .filteredOn(SmpResponse::isAccepted)
        .isNotEmpty()
        .allSatisfy(
            descriptor -> {
              DiscoverResponse whole = bench.discover(descriptor.phyIdentifier());
              assertThat(descriptor.attachedSasAddress()).isEqualTo(whole.attachedSasAddress());
              assertThat(descriptor.attachedDeviceType()).isEqualTo(whole.attachedDeviceType());
              assertThat(descriptor.phyChangeCount()).isEqualTo(whole.phyChangeCount());
            });
  }

  private static void filteredList(ExpanderBench bench) {
    bench.assumeSas2();
    DiscoverListRequest request =
        Smp.discoverList(1).filter(PhyFilter.ATTACHED).maximumDescriptors(2);
    assertThat(bench.send(request).descriptors())
        .extracting(DiscoverResponse::phyIdentifier)
        .containsExactly(DISK_PHY, SLOW_DISK_PHY);
    bench.expect(SmpResult.UNKNOWN_PHY_FILTER, ExpanderBench.with(request.bytes(), 10, 0xF));
    bench.expect(SmpResult.UNKNOWN_DESCRIPTOR_TYPE, ExpanderBench.with(request.bytes(), 11, 0xF));
  }

  private static void resets(ExpanderBench bench) {
    bench.assumeSas2();
    for (PhyOperation operation : List.of(PhyOperation.LINK_RESET, PhyOperation.HARD_RESET)) {
      bench.control(Smp.phyControl(DISK_PHY, operation));
      DiscoverResponse during = bench.discover(DISK_PHY);
      // Any code that SAS-2 leaves free may be PHY BUSY, which takes the place of the rate.
      if (during.result().isStandard()) {
        assertThat(during.negotiatedLogicalLinkRate())
            .as("the rate during a %s", operation)
            .isEqualTo(NegotiatedRate.RESET_IN_PROGRESS);
      }
      bench.domain.settle();
      SasAssertions.assertThat(bench.expander.phy(DISK_PHY))
          .wasResetBy(
              operation == PhyOperation.HARD_RESET
                  ? ResetReason.HARD_RESET
                  : ResetReason.LINK_RESET);
      SasAssertions.assertThat(bench.host).reaches(bench.disk);
    }
  }

  private static void disable(ExpanderBench bench) {
    bench.control(Smp.phyControl(DISK_PHY, PhyOperation.DISABLE));
    bench.domain.runFor(Duration.ofSeconds(1));
    assertThat(bench.discover(DISK_PHY).negotiatedLogicalLinkRate())
        .isEqualTo(NegotiatedRate.DISABLED);
    SasAssertions.assertThat(bench.disk.phy(1)).isDown();
    bench.control(Smp.phyControl(DISK_PHY, PhyOperation.LINK_RESET));
    bench.domain.settle();
    SasAssertions.assertThat(bench.host).reaches(bench.disk);
  }

  private static void ownPhy(ExpanderBench bench) {
    int before = bench.changeCount();
    for (PhyOperation operation :
        List.of(PhyOperation.LINK_RESET, PhyOperation.HARD_RESET, PhyOperation.DISABLE)) {
      assertThat(bench.send(Smp.phyControl(HOST_PHY, operation)).result())
          .as("the result of %s", operation)
          .isEqualTo(SmpResult.SMP_FUNCTION_FAILED);
    }
    bench.domain.settle();
    assertThat(bench.changeCount()).as("the change count afterwards").isEqualTo(before);
  }

  private static void programmedRate(ExpanderBench bench) {
    bench.control(Smp.phyControl(DISK_PHY, PhyOperation.LINK_RESET).maximumRate(LinkRate.G1));
    bench.domain.settle();
    SasAssertions.assertThat(bench.disk.phy(1)).isUpAt(LinkRate.G1);
    assertThat(bench.discover(DISK_PHY).programmedMaximumRate()).contains(LinkRate.G1);
  }

  private static void expectedChangeCount(ExpanderBench bench) {
    bench.assumeSas2();
    int count = bench.changeCount();
    PhyControlRequest disable = Smp.phyControl(DISK_PHY, PhyOperation.DISABLE);
    bench.expect(
        SmpResult.INVALID_EXPANDER_CHANGE_COUNT,
        disable.expectedExpanderChangeCount(count % 0xFFFF + 1).bytes());
    SasAssertions.assertThat(bench.host).reaches(bench.disk);
    bench.send(disable.expectedExpanderChangeCount(count)).checkAccepted();
    bench.domain.settle();
    SasAssertions.assertThat(bench.disk.phy(1)).isDown();
  }
}
