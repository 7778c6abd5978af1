package org.sassim.scenarios.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Enclosure;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.expander.chip.BroadcastFilter;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.link.SasAddress;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Arrangement;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.Pending;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.scenarios.Checked;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneValues;
import org.sassim.transport.scsi.ScsiRequest;

/** What firmware hears and is asked, and how long it lives. */
@Checked
class ExpanderFirmwareTest {
  private static final SmpFunction VENDOR = SmpFunction.of(0x40);

  private final List<String> heard = new ArrayList<>();

  @Test
  void itHearsOfLinksBroadcastsAndSlotsInOrder() {
    Bench bench =
        new Bench(
            options -> options.enclosure(6).firmware((chip, builtIn) -> new Listening(builtIn)));
    assertThat(heard)
        .startsWith("start")
        .containsSequence("up 4 " + bench.disk.sasAddress(), "changed 4");
    heard.clear();

    bench.disk.phy(0).linkReset();
    bench.domain.settle();
    bench.otherHost.broadcast(BroadcastType.RESERVED_3);
    bench.domain.settle();
    bench.jbod.enclosure().setFaultSensed(0, true);
    bench.domain.settle();

    assertThat(heard)
        .containsExactly(
            "down 4",
            "changed 4",
            "up 4 " + bench.disk.sasAddress(),
            "changed 4",
            "RESERVED_3 at 1",
            "slot 0",
            "SES at 11");
  }

  @Test
  void aPeriodicTaskRunsUntilItIsCancelledOrThePowerGoesAndLetsTheDomainSettle() {
    Bench bench = new Bench();
    Trace heardByHost = bench.arrivals(bench.host, Primitive.BROADCAST_SES);
    Duration start = bench.domain.now();
    Arrangement task =
        bench
            .chip
            .scheduler()
            .every(Duration.ofSeconds(1), () -> bench.chip.broadcast(BroadcastType.SES));
    bench.chip.scheduler().every(Duration.ofSeconds(4), () -> heard.add("tick"));

    bench.domain.settle();
    assertThat(bench.domain.now()).isEqualTo(start);
    bench.domain.runFor(Duration.ofMillis(2500));
    task.cancel();
    bench.domain.runFor(Duration.ofSeconds(3));
    bench.jbod.powerOff();
    bench.jbod.powerOn();
    bench.domain.runFor(Duration.ofSeconds(9));

    assertThat(heardByHost.events())
        .extracting(event -> event.end().minus(start).toMillis())
        .containsExactly(1000L, 2000L);
    assertThat(heard).containsExactly("tick");
  }

  @Test
  void firmwareWrapsTheHooksWhichWrapTheBuiltInParts() {
    Bench bench =
        new Bench(
            options ->
                options
                    .firmware(
                        (chip, builtIn) ->
                            new ExpanderFirmware(builtIn) {
                              @Override
                              public Pending<byte[]> smp(SmpExchange exchange) {
                                return super.smp(exchange)
                                    .map(
                                        response ->
                                            exchange.function() == VENDOR
                                                ? exchange.accept(response[4], (byte) 2)
                                                : response);
                              }

                              @Override
                              public void scsi(ScsiTask task) {
                                heard.add("firmware");
                                super.scsi(task);
                              }
                            })
                    .smpFunction(VENDOR, exchange -> exchange.accept((byte) 1))
                    .enclosureServer(
                        (unit, builtIn) ->
                            task -> {
                              heard.add("hook");
                              builtIn.execute(task);
                            }));

    assertThat(bench.host.smp(bench.jbod, new byte[] {0x40, 0x40, 0, 0}).await())
        .containsExactly(0x41, 0x40, 0, 1, 1, 2, 0, 0);
    assertThat(bench.host.scsi(bench.jbod.enclosure(), ScsiRequest.inquiry()).await().data()[0])
        .isEqualTo((byte) 0x0D);
    assertThat(heard).containsExactly("firmware", "hook");
  }

  @Test
  void firmwareThatStandsAloneCanBeDiscoveredAndHasAnEnclosureWithoutPages() {
    Bench bench =
        new Bench(
            options -> options.enclosure(4, 5).firmware((chip, builtIn) -> new Minimal(chip)));
    Enclosure enclosure = bench.jbod.enclosure();

    assertThat(bench.host.sees(bench.disk) && bench.host.sees(enclosure)).isTrue();
    assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
    assertThat(bench.smp(Smp.reportPhyErrorLog(4)).result())
        .isEqualTo(SmpResult.UNKNOWN_SMP_FUNCTION);
    bench.host.scsi(enclosure, ScsiRequest.testUnitReady()).await(); // Takes the unit attention.
    assertThat(bench.host.scsi(enclosure, ScsiRequest.receiveDiagnosticResults(0)).await().data())
        .containsExactly(0, 0, 0, 1, 0);
    assertThatExceptionOfType(UnsupportedOperationException.class)
        .isThrownBy(() -> bench.jbod.reduceFunctionality(Duration.ofSeconds(1)))
        .withMessageContaining("override it");
  }

  @Test
  void indicatorsThatFirmwareSetsShowOnTheShelfAndInTheStatusPage() {
    Bench bench = new Bench(options -> options.enclosure(4, 5));
    Enclosure enclosure = bench.jbod.enclosure();
    EnclosureHardware slots = bench.chip.enclosure().orElseThrow();
    Trace broadcasts = bench.arrivals(bench.host, Primitive.BROADCAST_SES);

    slots.partAt(4).orElseThrow().set(EnclosurePart.Output.LOCATE, true);
    slots.parts(EnclosurePart.Kind.SLOT).get(1).set(EnclosurePart.Output.FAULT, true);
    slots.broadcast(BroadcastType.SES);
    bench.domain.settle();
    bench.host.scsi(enclosure, ScsiRequest.testUnitReady()).await();
    byte[] page =
        bench.host.scsi(enclosure, ScsiRequest.receiveDiagnosticResults(2)).await().data();

    assertThat(Arrays.copyOfRange(page, 12, 20)).containsExactly(1, 0, 0x02, 0, 1, 0, 0, 0x20);
    assertThat(List.of(enclosure.isLocating(0), enclosure.showsFault(0), enclosure.showsFault(1)))
        .containsExactly(true, false, true);
    assertThat(broadcasts.events()).hasSize(1);
  }

  @Test
  void itSendsSmpRequestsAndPutsNotesInTheTrace() {
    Bench bench = new Bench();
    SasDisk farDisk = bench.cascade(options -> {});
    Trace notes = bench.domain.trace(TraceFilter.ALL.at(bench.jbod).kinds(TraceEvent.Kind.NOTE));

    SasAddress far = bench.chip.phy(8).partner().orElseThrow().sasAddress();
    DiscoverResponse phy = bench.chip.smp(far, Smp.discover(1)).await();
    bench.chip.note(() -> "found it");

    assertThat(phy.attachedSasAddress()).isEqualTo(farDisk.sasAddress());
    assertThat(notes.events())
        .extracting(TraceEvent::text)
        .containsExactly(
            "command starts: SMP DISCOVER, to far",
            "command ends: SMP DISCOVER, to far: SMP FUNCTION ACCEPTED (00h)",
            "found it");
  }

  @Test
  void aChipThatHasLostItsPowerChangesNothingAndItsSettingsAreGone() {
    Bench bench = new Bench(options -> options.enclosure(4));
    ExpanderChip old = bench.chip;
    Runnable harm =
        () -> {
          old.reject(Primitive.OPEN_REJECT_ZONE_VIOLATION, "a test").toPhys(4);
          old.phy(4).onThreshold(PhyEventSource.CONNECTION, 1, () -> heard.add("threshold"));
          old.phy(0).filterBroadcastsTo(BroadcastType.SES, BroadcastFilter.DROP);
          old.phy(4).setEnablesSpinUp(false);
          old.phy(5).disable();
          old.zones().set(ZoneValues.CURRENT, ZoneConfiguration.DEFAULT.withEnabled(true));
          old.routes().setRoute(SasAddress.of(7), Set.of(8), OptionalInt.empty());
          old.enclosure()
              .orElseThrow()
              .parts(EnclosurePart.Kind.SLOT)
              .get(0)
              .set(EnclosurePart.Output.LOCATE, true);
        };
    harm.run();
    bench.jbod.powerOff();
    bench.disk.powerOff();
    bench.jbod.powerOn();
    bench.disk.powerOn();
    harm.run();
    Pending<?> request = old.smp(bench.jbod.sasAddress(), Smp.reportGeneral());
    bench.domain.settle();

    Trace broadcasts = bench.arrivals(bench.host, Primitive.BROADCAST_SES);
    old.broadcast(BroadcastType.SES);
    bench.domain.runFor(Duration.ofMillis(1));
    bench.chip.broadcast(BroadcastType.SES);
    assertThat(bench.host.read(bench.disk, 0, 1).await()).hasSize(512);
    assertThat(bench.host.sees(bench.otherDisk)).isTrue();
    assertThat(bench.smp(Smp.reportExpanderRouteTableList(0)).descriptors()).isEmpty();
    assertThat(bench.jbod.enclosure().isLocating(0)).isFalse();
    assertThat(broadcasts.events()).hasSize(1);
    assertThat(request.isDone()).isFalse();
    assertThat(heard).isEmpty();
  }

  @Test
  void whatFirmwareThrowsNamesTheExpander() {
    assertThatExceptionOfType(ModelException.class)
        .isThrownBy(() -> Bench.with((chip, builtIn) -> null))
        .withMessageContainingAll("jbod", "the firmware factory returned null");
  }

  private final class Listening extends ExpanderFirmware {
    Listening(ExpanderFirmware builtIn) {
      super(builtIn);
    }

    @Override
    public void start() {
      heard.add("start");
      super.start();
    }

    @Override
    public void linkUp(int phy, LinkPartner partner) {
      heard.add("up " + phy + " " + partner.sasAddress());
    }

    @Override
    public void linkDown(int phy) {
      heard.add("down " + phy);
    }

    @Override
    public void phyChanged(int phy) {
      heard.add("changed " + phy);
    }

    @Override
    public void broadcastReceived(int phy, BroadcastType type) {
      heard.add(type.name() + " at " + phy);
    }

    @Override
    public void partChanged(EnclosurePart part) {
      heard.add("slot " + part.number());
      super.partChanged(part);
    }
  }

  /** REPORT GENERAL and DISCOVER, and nothing else. */
  private static final class Minimal extends ExpanderFirmware {
    private final ExpanderChip chip;

    Minimal(ExpanderChip chip) {
      this.chip = chip;
    }

    @Override
    public Pending<byte[]> smp(SmpExchange exchange) {
      return chip.scheduler().completed(answer(exchange));
    }

    private byte[] answer(SmpExchange exchange) {
      if (exchange.function() == SmpFunction.REPORT_GENERAL) {
        return exchange.accept(
            ByteBuffer.allocate(24)
                .putShort((short) chip.changeCount())
                .put(5, (byte) chip.phys().size())
                .array());
      }
      if (exchange.function() == SmpFunction.DISCOVER) {
        byte[] response = chip.describe(exchange.request()[9]).bytes();
        return exchange.accept(Arrays.copyOfRange(response, 4, response.length));
      }
      return exchange.refuse(SmpResult.UNKNOWN_SMP_FUNCTION);
    }
  }
}
