package org.sassim.scenarios.phy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Cable;
import org.sassim.domain.Device;
import org.sassim.domain.DeviceOptions;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.BitAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.TracePublisher;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.check.ProtocolChecker;
import org.sassim.testkit.wire.Jammer;

/**
 * Passing runs through expanders ahead of time, folding primitives into the run before them, and
 * telling of an SOF or a watched run late must not show anywhere: not on a wire, not in a counter,
 * and not in a command's result. The reference is the same run with an event for each hop.
 */
class ShortCutTest {
  private static final int DISTURBANCES = 40;

  @Property(tries = 60)
  void changesNothingWhileFaultsJammersAndWatchersComeAndGo(@ForAll long seed) {
    Story reference = new Story(seed, false).disturb();
    Story shortened = new Story(seed, true).disturb();

    assertThat(shortened.told.keySet()).containsExactlyElementsOf(reference.told.keySet());
    reference.told.forEach(
        (topic, lines) -> assertThat(shortened.told.get(topic)).as(topic).isEqualTo(lines));
  }

  /** A watcher that joins a checker, and a cut that is itself taken back. */
  @ParameterizedTest
  @ValueSource(longs = {67, 958, 1138, 1192, 1231, 1349})
  void changesNothingInRareCases(long seed) {
    changesNothingWhileFaultsJammersAndWatchersComeAndGo(seed);
  }

  @Test
  void savesTheEventsAtExpanders() {
    assertThat(eventsOfAMebibyte(false) - eventsOfAMebibyte(true))
        .as("a frame, its ACK and its RRDY, at each of two expanders")
        .isGreaterThanOrEqualTo(1024 * 3 * 2);
  }

  private static long eventsOfAMebibyte(boolean shortCuts) {
    Domain domain = domain(1, shortCuts);
    Initiator host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 4);
    Expander far = domain.addExpander("far", 4);
    SasDisk disk = domain.addSasDisk("disk");
    domain.connect(host, near);
    domain.connect(near, far);
    domain.connect(far, disk);
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 2048).await();
    return DomainAccess.get().simulation(domain).events();
  }

  private static Domain domain(long seed, boolean shortCuts) {
    Domain domain = Domain.create(seed);
    if (!shortCuts) {
      DomainAccess.get().simulation(domain).workAhead().forbid();
    }
    return domain;
  }

  /** A busy cascade, and all that could be seen of it. */
  private static final class Story {
    final Map<String, List<String>> told = new TreeMap<>();
    final SplittableRandom dice;
    final boolean shortCuts;
    final Domain domain;
    final List<Expander> expanders = new ArrayList<>();
    final List<Cable> cables = new ArrayList<>();
    final Deque<Runnable> mends = new ArrayDeque<>();
    final Set<Cable> jammed = new HashSet<>();

    Story(long seed, boolean shortCuts) {
      this.shortCuts = shortCuts;
      dice = new SplittableRandom(seed);
      domain = domain(seed, shortCuts);
      boolean multiplexed = dice.nextInt(4) == 0;
      Initiator host = domain.addInitiator("host", 2, options -> rates(options, multiplexed));
      Device upstream = host;
      for (int count = dice.nextInt(1, 4); count > 0; count--) {
        Expander expander =
            domain.addExpander("jbod" + count, 8, options -> rates(options, multiplexed));
        connect(upstream, expander, dice.nextInt(1, 3));
        expanders.add(expander);
        upstream = expander;
      }
      List<Disk> disks = new ArrayList<>();
      for (int number = 0; number < 3; number++) {
        disks.add(
            dice.nextInt(3) == 0
                ? domain.addSataDisk("disk" + number)
                : domain.addSasDisk("disk" + number, options -> rates(options, false)));
        connect(number == 0 ? upstream : any(expanders), disks.get(number), 1);
      }
      domain.powerOn();
      domain.runFor(Duration.ofSeconds(1));
      for (Disk disk : disks) {
        for (int stream = 0; stream < 4; stream++) {
          keepBusy(host, disk, stream, dice.nextInt(1, 24));
        }
      }
    }

    Story disturb() {
      for (int step = 0; step < DISTURBANCES; step++) {
        domain.runFor(Duration.ofNanos(dice.nextLong(1L << dice.nextInt(4, 16))));
        if (!mends.isEmpty() && dice.nextBoolean()) {
          mends.remove().run();
        } else if (dice.nextInt(DISTURBANCES) < step / 2) {
          harm(any(cables), any(expanders));
        } else {
          look();
        }
      }
      mends.forEach(Runnable::run);
      domain.runFor(Duration.ofNanos(100_000));
      readCounters();
      tell("digest", domain.digest());
      return this;
    }

    private void look() {
      switch (dice.nextInt(6)) {
        case 0 -> readCounters();
        case 1 -> tell("digest", domain.digest());
        case 2 -> {
          ProtocolChecker checker = ProtocolChecker.watch(domain);
          mends.add(checker::close);
        }
        case 3 -> analyze();
        default -> {
          String watcher = "watcher from " + domain.now();
          Watch watch =
              domain.watch(
                  TraceFilter.WIRE,
                  event ->
                      tell(
                          watcher + " at " + event.place() + " " + event.kind(),
                          event + " until " + event.end() + ", number " + event.transmission()));
          mends.add(watch::close);
        }
      }
    }

    /** In the reference, a watcher makes the analyzer see each run in the event of its end. */
    private void analyze() {
      String name = "analyzer from " + domain.now();
      Analyzer analyzer =
          (device, phy, link) ->
              event ->
                  tell(
                      name + " at " + List.of(device, phy, link, event.kind()),
                      Arrays.asList(
                              event.primitive(),
                              event.frame(),
                              event.dwords(),
                              event.start(),
                              event.end())
                          .toString());
      TracePublisher trace = DomainAccess.get().simulation(domain).trace();
      trace.attach(analyzer);
      Watch punctual = domain.watch(TraceFilter.WIRE, event -> {});
      if (shortCuts) {
        punctual.close();
      }
      mends.add(
          () -> {
            trace.detach(analyzer);
            punctual.close();
          });
    }

    private void harm(Cable cable, Expander expander) {
      switch (dice.nextInt(10)) {
        case 0 -> cable.flip(BitAddress.inRun(dice.nextInt(3)));
        case 1 -> cable.burst(Duration.ofNanos(dice.nextInt(1, 30)));
        case 2 -> cable.setLength(dice.nextDouble(10));
        case 3 -> expander.notifyPowerLossExpected();
        case 4 -> expander.phy(dice.nextInt(4)).linkReset();
        case 5 -> {
          cable.cut();
          mends.add(cable::heal);
        }
        case 6 -> {
          cable.setBitErrorRate(1e-6);
          mends.add(cable::heal);
        }
        case 7 -> {
          cable.setBitExact(true);
          mends.add(() -> cable.setBitExact(false));
        }
        default -> jam(cable);
      }
    }

    private void jam(Cable cable) {
      if (jammed.add(cable)) {
        Jammer jammer = Jammer.on(cable);
        switch (dice.nextInt(4)) {
          case 0 -> jammer.onPrimitive(Primitive.Family.RRDY).drop();
          case 1 -> jammer.onFrame().corrupt();
          case 2 -> jammer.onPrimitive(Primitive.ACK).delay(Duration.ofNanos(300));
          default -> jammer.onPrimitive(Primitive.ACK).insertAfter(Primitive.BREAK);
        }
        mends.add(jammer::close);
      }
    }

    private void readCounters() {
      for (Expander expander : expanders) {
        for (Phy phy : expander.phys()) {
          tell(
              "counters of " + phy,
              phy.count(PhyEventSource.RECEIVED_SSP_FRAME)
                  + " "
                  + phy.count(PhyEventSource.TRANSMITTED_SSP_FRAME));
        }
      }
    }

    private void keepBusy(Initiator host, Disk disk, int stream, int blocks) {
      String topic = "commands of " + disk + " " + stream;
      Pending<?> command =
          stream % 2 == 0
              ? host.read(disk, 0, blocks)
              : host.write(disk, 64, new byte[512 * blocks]);
      command
          .onFailure(failure -> tell(topic, domain.now() + " " + failure.getMessage()))
          .onSuccess(
              result -> {
                tell(topic, domain.now().toString());
                keepBusy(host, disk, stream, blocks);
              });
    }

    private void rates(DeviceOptions<?> options, boolean multiplexed) {
      if (multiplexed) {
        options.multiplexing(LinkRate.G2);
      } else if (dice.nextInt(3) == 0) {
        options.maxRate(any(List.of(LinkRate.G1, LinkRate.G2)));
      }
    }

    private void connect(Device one, Device other, int lanes) {
      Cable cable = domain.connect(one, other, lanes);
      cable.setLength(dice.nextBoolean() ? 0 : dice.nextDouble(10));
      cables.add(cable);
    }

    private <T> T any(List<T> things) {
      return things.get(dice.nextInt(things.size()));
    }

    private void tell(String topic, String line) {
      told.computeIfAbsent(topic, unused -> new ArrayList<>()).add(line);
    }
  }
}
