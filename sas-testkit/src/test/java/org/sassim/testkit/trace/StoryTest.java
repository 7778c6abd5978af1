package org.sassim.testkit.trace;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.BitAddress;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.testkit.wire.Jammer;

/** Arrows and commands of random faulty runs, against what the events themselves show. */
class StoryTest {
  private static final Duration CABLE_DELAY = Duration.ofNanos(5);
  private static final TraceFilter NO_TRANSITIONS =
      TraceFilter.ALL.kinds(
          TraceEvent.Kind.TRANSMITTED,
          TraceEvent.Kind.RECEIVED,
          TraceEvent.Kind.NOTE,
          TraceEvent.Kind.LINK_DOWN);

  /** Two hosts and three disks on two expanders, under reads and writes and a few faults. */
  private static final class FaultyRun {
    final Domain domain;
    final Trace trace;
    final Trace atOneHost;
    final Map<Place, Place> peers = new LinkedHashMap<>();
    final List<TraceEvent> events;
    int failures;

    FaultyRun(long seed) {
      Random random = new Random(seed);
      domain = Domain.create(seed);
      List<Initiator> hosts =
          List.of(domain.addInitiator("red", 2), domain.addInitiator("blue", 1));
      Expander near = domain.addExpander("near", 6);
      Expander far =
          domain.addExpander("far", 6, options -> options.affiliations(1 + random.nextInt(2)));
      List<Disk> disks =
          List.of(domain.addSasDisk("a"), domain.addSasDisk("b"), domain.addSataDisk("sata"));
      List<Cable> cables =
          List.of(
              domain.connect(hosts.get(0), near, 2),
              domain.connect(hosts.get(1), near),
              domain.connect(near, far, 2),
              domain.connect(near, disks.get(0)),
              domain.connect(far, disks.get(1)),
              domain.connect(far, disks.get(2)));
      domain.devices().stream()
          .flatMap(device -> device.phys().stream())
          .forEach(
              phy -> phy.peer().ifPresent(peer -> peers.put(Place.of(phy, 0), Place.of(peer, 0))));
      domain.powerOn();
      domain.settle();
      trace = domain.trace(NO_TRANSITIONS);
      atOneHost = domain.trace(TraceFilter.WIRE.at(hosts.get(0)));
      for (int step = 0; step < 10; step++) {
        Initiator host = hosts.get(random.nextInt(2));
        Disk disk = disks.get(random.nextInt(3));
        (random.nextBoolean() ? host.read(disk, step, 5) : host.write(disk, step, new byte[2_560]))
            .onFailure(failure -> failures++);
        domain.runFor(Duration.ofNanos(random.nextInt(12_000)));
        inject(cables.get(random.nextInt(cables.size())), random);
      }
      domain.runFor(Duration.ofMillis(5));
      events = trace.events();
    }

    private void inject(Cable cable, Random random) {
      switch (random.nextInt(12)) {
        case 0 ->
            cable.flip(
                BitAddress.inFrame(random.nextInt(2))
                    .dword(random.nextInt(8))
                    .bit(random.nextInt(40)));
        case 1 -> cable.flip(BitAddress.inRun(random.nextInt(9)).bit(random.nextInt(40)));
        case 2 -> cable.flap(Duration.ofNanos(3_000), Duration.ofNanos(3_000), 1);
        case 3 -> cable.burst(Duration.ofNanos(15));
        case 4 -> Jammer.on(cable).onFrame().drop();
        case 5 -> Jammer.on(cable).onFrame().corrupt();
        case 6 -> cable.setBitExact(true);
        default -> {}
      }
    }
  }

  @Property(tries = 12, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void arrowsAgreeWithTheEventsAndEachFrameHasTheCommandThatItsHostReported(@ForAll long seed) {
    FaultyRun run = new FaultyRun(seed);
    IdentityHashMap<TraceEvent, Arrow> arrowOf = arrowsOf(run.trace);
    for (Arrow arrow : new LinkedHashSet<>(arrowOf.values())) {
      Statistics.collect(fateOf(arrow, run.trace));
      checkEnds(arrow, run);
    }
    checkThatCopiesShareAnArrow(run, arrowOf);
    checkThatAFilterChangesNoFirstLink(run, arrowOf);
    checkCommands(run);
    Statistics.coverage(
        coverage ->
            Arrays.stream(Arrow.Fate.values())
                .forEach(fate -> coverage.check(fate).count(count -> count > 10)));
  }

  @Example
  void anOpenThatIsLostStaysLostWhenItsExpanderForwardsItAgain() {
    Domain domain = Domain.create();
    Initiator red = domain.addInitiator("red", 1);
    Initiator blue = domain.addInitiator("blue", 1);
    Expander jbod = domain.addExpander("jbod", 3);
    Disk disk =
        domain.addSasDisk("disk", options -> options.mediaLatency(Duration.ofNanos(50_000)));
    domain.connect(red, jbod);
    domain.connect(blue, jbod);
    Cable slot = domain.connect(jbod, disk);
    domain.powerOn();
    domain.settle();
    List.of(red, blue).forEach(host -> host.read(disk, 0, 1).await());
    red.read(disk, 0, 1);
    domain.runFor(Duration.ofNanos(20_000));
    Trace trace = domain.trace(TraceFilter.WIRE);
    // The disk's OPEN for red's data outranks blue's, which the expander backs off and retries.
    Jammer.on(slot.from(jbod)).onOpen().drop();
    // It comes while blue's has waited for less than a microsecond, so the higher address wins.
    domain.runFor(Duration.ofNanos(30_400));
    blue.read(disk, 0, 1).await();

    List<TraceEvent> opens = trace.events(event -> event.text().contains("initiator blue to disk"));
    IdentityHashMap<TraceEvent, Arrow> arrowOf = arrowsOf(trace);
    assertThat(opens)
        .extracting(TraceEvent::transmission)
        .containsOnly(opens.get(0).transmission());
    assertThat(opens.stream().map(arrowOf::get).distinct())
        .extracting(arrow -> arrow.stops + " " + fateOf(arrow, trace))
        .containsExactly("[blue, jbod, disk] LOST", "[jbod, disk] DELIVERED");
  }

  @Example
  void aFrameThatArrivesOnlyAsInvalidDwordsIsNotLostToAFilteredTrace() {
    Domain domain = Domain.create();
    Initiator host = domain.addInitiator("host", 1);
    Disk disk = domain.addSasDisk("disk");
    Cable cable = domain.connect(host, disk);
    domain.powerOn();
    domain.settle();
    Trace trace = domain.trace(TraceFilter.WIRE.at(host));
    host.read(disk, 0, 1);
    cable.from(host).flip(BitAddress.inAddressFrame(0).bit(3));
    domain.runFor(Duration.ofNanos(40));
    cable.from(host).cut();
    domain.runFor(Duration.ofNanos(5_000));

    TraceEvent open = trace.events(event -> event.frame().isPresent()).get(0);
    assertThat(DomainAccess.get().isLost(trace, open)).isFalse();
  }

  private static IdentityHashMap<TraceEvent, Arrow> arrowsOf(Trace trace) {
    Arrows arrows = new Arrows(Wiring.of(trace));
    IdentityHashMap<TraceEvent, Arrow> arrowOf = new IdentityHashMap<>();
    trace
        .events(event -> event.transmission() != 0)
        .forEach(event -> arrowOf.put(event, arrows.follow(event)));
    return arrowOf;
  }

  private static void checkEnds(Arrow arrow, FaultyRun run) {
    List<String> senders = devices(arrow, TraceEvent.Kind.TRANSMITTED);
    List<String> receivers = devices(arrow, TraceEvent.Kind.RECEIVED);
    Arrow.Fate fate = fateOf(arrow, run.trace);
    int last = arrow.stops.size() - 1;

    assertThat(senders).as("%s", arrow.events).isEqualTo(arrow.stops.subList(0, last));
    if (arrow.events.get(0).end().plusNanos(2_000).compareTo(run.domain.now()) < 0) {
      assertThat(receivers)
          .as("%s", arrow.events)
          .isEqualTo(arrow.stops.subList(1, fate == Arrow.Fate.LOST ? last : last + 1));
    }
    if (fate == Arrow.Fate.DELIVERED) {
      assertThat(arrow.events).noneMatch(Arrow::isDamaged);
    } else if (fate == Arrow.Fate.DAMAGED) {
      assertThat(arrow.shown()).matches(Arrow::isDamaged);
    }
  }

  /** Without any number: the same bytes at the other end of a cable, one delay later. */
  private static void checkThatCopiesShareAnArrow(
      FaultyRun run, IdentityHashMap<TraceEvent, Arrow> arrowOf) {
    Map<Place, List<TraceEvent>> frames =
        run.events.stream()
            .filter(event -> event.frame().isPresent())
            .collect(groupingBy(Place::of));
    frames.forEach(
        (place, own) -> {
          for (TraceEvent sent : own) {
            frames.getOrDefault(run.peers.get(place), List.of()).stream()
                .filter(
                    far ->
                        sent.kind() == TraceEvent.Kind.TRANSMITTED
                            && far.kind() == TraceEvent.Kind.RECEIVED)
                .filter(far -> far.time().minus(sent.time()).equals(CABLE_DELAY))
                .filter(far -> Arrays.equals(far.frame().get().bytes(), sent.frame().get().bytes()))
                .forEach(
                    far -> assertThat(arrowOf.get(far)).as("%s", far).isSameAs(arrowOf.get(sent)));
          }
        });
  }

  private static void checkThatAFilterChangesNoFirstLink(
      FaultyRun run, IdentityHashMap<TraceEvent, Arrow> arrowOf) {
    arrowsOf(run.atOneHost)
        .forEach(
            (event, part) -> {
              Arrow whole = arrowOf.get(event);
              boolean lostAtOnce =
                  whole.stops.size() == 2 && fateOf(whole, run.trace) == Arrow.Fate.LOST;
              assertThat(whole.stops).containsSequence(part.stops);
              assertThat(fateOf(part, run.atOneHost) == Arrow.Fate.LOST)
                  .as("%s", whole.events)
                  .isEqualTo(lostAtOnce);
            });
  }

  private static void checkCommands(FaultyRun run) {
    Story story = new Story(Wiring.of(run.trace));
    Set<Command> reported = new LinkedHashSet<>();
    for (TraceEvent event : run.events) {
      Meaning meaning = story.follow(event).meaning();
      WireFrame frame = event.frame().filter(WireFrame::isIntact).orElse(null);
      if (Detail.of(event, Detail.Progress.class).isPresent()) {
        reported.addAll(meaning.commands());
      } else if (frame != null
          && (frame.kind() == WireFrame.Kind.SSP || frame.kind() == WireFrame.Kind.SMP)) {
        assertThat(meaning.commands()).as("%s", event).hasSize(1);
      }
      assertThat(reported).as("%s", event).containsAll(meaning.commands());
    }
    List<Command> requests = reported.stream().filter(command -> command.isRequest).toList();
    assertThat(requests)
        .hasSize(10)
        .filteredOn(request -> request.outcome != null && !request.outcome.good())
        .hasSize(run.failures);
    assertThat(reported)
        .filteredOn(command -> command.text.contains(" of 5 blocks at "))
        .allSatisfy(
            command ->
                assertThat(command.root().text)
                    .endsWith(
                        " at block " + command.text.substring(command.text.lastIndexOf(' ') + 1)));
  }

  private static Arrow.Fate fateOf(Arrow arrow, Trace trace) {
    return arrow.fate(sent -> DomainAccess.get().isLost(trace, sent));
  }

  private static List<String> devices(Arrow arrow, TraceEvent.Kind kind) {
    return arrow.events.stream()
        .filter(event -> event.kind() == kind)
        .map(TraceEvent::device)
        .distinct()
        .toList();
  }
}
