package org.sassim.testkit.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.Trace;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.domain.host.HostDriver;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.domain.scsi.Cure;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Pending;
import org.sassim.smp.BroadcastType;
import org.sassim.testkit.EventPattern;
import org.sassim.testkit.SasAssertions;
import org.sassim.testkit.generate.DomainPlan;
import org.sassim.testkit.generate.Fault;
import org.sassim.transport.ata.AtaIncident;
import org.sassim.transport.scsi.Lun;

class ExplorerTest {
  private static final Scenario RANDOM_DOMAIN =
      trial -> DomainPlan.random(trial.random()).build(trial.domain());

  private static final Scenario PAIR =
      trial -> {
        Domain domain = trial.domain();
        domain.connect(domain.addInitiator("host", 1), domain.addSasDisk("the \"disk\""));
      };

  /** Fails if the disk was hard reset, whatever else happened. */
  private static final Scenario FEARS_HARD_RESETS =
      trial -> {
        PAIR.build(trial);
        Trace trace =
            trial
                .domain()
                .trace(
                    EventPattern.primitive(Primitive.HARD_RESET)
                        .transmittedBy(trial.domain().device("host")));
        trial.afterwards(
            () ->
                SasAssertions.assertThat(trace)
                    .never(EventPattern.primitive(Primitive.HARD_RESET)));
      };

  /** Other kinds can make a host send a hard reset as its cure. */
  private static final Fault.Kind[] OF_LINKS_AND_POWER =
      EnumSet.range(Fault.Kind.UNPLUG, Fault.Kind.POWER_OFF).toArray(Fault.Kind[]::new);

  private static Explorer quiet(Scenario scenario) {
    return Explorer.of(scenario).progress(line -> {});
  }

  @Test
  void randomDomainsSurviveRandomFaults() {
    List<String> lines = new ArrayList<>();

    Explorer.of(RANDOM_DOMAIN).seeds(150).progress(lines::add).run();

    assertThat(lines).last().asString().startsWith("explored 150 of 150 seeds, 0 failed");
  }

  @Test
  void aFailureShrinksToTheOneFaultThatCausesIt() {
    List<ExplorationFailure> failures =
        quiet(FEARS_HARD_RESETS).faults(OF_LINKS_AND_POWER).collect(3);

    assertThat(failures)
        .hasSize(3)
        .allSatisfy(
            failure ->
                assertThat(failure.faults())
                    .extracting(Fault::kind, Fault::device)
                    .containsExactly(tuple(Fault.Kind.HARD_RESET, "host")));
  }

  @Test
  void threadsDoNotChangeWhichSeedsFail() {
    assertThat(seedsOf(quiet(FEARS_HARD_RESETS).threads(4).collect(3)))
        .isEqualTo(seedsOf(quiet(FEARS_HARD_RESETS).threads(1).collect(3)));
  }

  @Test
  void shardsShareOutEverySeedOnce() {
    List<Long> seeds = Collections.synchronizedList(new ArrayList<>());
    for (int shard = 1; shard <= 3; shard++) {
      quiet(trial -> seeds.add(trial.domain().seed())).seeds(5, 10).shard(shard, 3).run();
    }

    assertThat(seeds).containsExactlyInAnyOrderElementsOf(LongStream.range(5, 15).boxed().toList());
  }

  @Test
  void twoRunsShowAModelThatKeepsStateOutside() {
    AtomicInteger runs = new AtomicInteger();
    Scenario leaky =
        trial -> {
          Domain domain = trial.domain();
          LinkRate rate = runs.getAndIncrement() % 2 == 0 ? LinkRate.G1 : LinkRate.G3;
          domain.connect(
              domain.addInitiator("host", 1),
              domain.addSasDisk("disk", options -> options.maxRate(rate)));
        };

    quiet(leaky).seeds(2).threads(1).run();
    assertThatThrownBy(quiet(leaky).seeds(2).threads(1).twice()::run)
        .hasMessageContaining("Two runs gave the digests");
  }

  @Test
  void whatAModelThrowsComesWithDeviceTimeAndSeed() {
    Scenario throwing =
        trial -> {
          PAIR.build(trial);
          trial.during(
              () -> {
                throw new UnsupportedOperationException("no such register");
              });
        };

    assertThatThrownBy(quiet(throwing).seeds(41, 1)::run)
        .hasMessageContainingAll(
            "Seed 41 fails with no fault", "no such register", "seed 41", "replay(41)")
        .hasRootCauseInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void sparedDevicesAndOtherKindsGetNoFault() {
    quiet(FEARS_HARD_RESETS).seeds(30).faults(Fault.Kind.LINK_RESET, Fault.Kind.UNPLUG).run();
    quiet(
            trial -> {
              FEARS_HARD_RESETS.build(trial);
              trial.spare(trial.domain().device("host"));
            })
        .faults(OF_LINKS_AND_POWER)
        .seeds(30)
        .run();
  }

  @Test
  void aScenarioThatNeverEndsIsStopped() {
    Scenario endless =
        trial -> {
          PAIR.build(trial);
          trial.during(() -> trial.domain().scheduler().sleep(Duration.ofDays(1)));
        };

    assertThatThrownBy(quiet(endless).seeds(1)::run).hasMessageContaining("the scenario");
  }

  @Test
  void aRecoveryThatNeverResetsLosesAHungDisk() {
    Scenario scenario =
        trial -> {
          Domain domain = trial.domain();
          domain.connect(
              domain.addInitiator("host", 1, options -> options.errorRecovery(GivesUp::new)),
              domain.addSasDisk("disk"));
        };
    Fault hang = Fault.of(Fault.Kind.HANG, "disk", 0).at(Duration.ofSeconds(1)).untilMended();

    assertThatThrownBy(() -> quiet(scenario).replay(1, hang))
        .hasMessageContaining("disk still hangs");
    quiet(scenario).replay(1, hang.curedBy(Cure.POWER_CYCLE));
  }

  private record GivesUp(ErrorRecovery builtIn) implements ErrorRecovery {
    @Override
    public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
      return command.scheduler().completed(Verdict.FAIL);
    }

    @Override
    public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
      return builtIn.retryDelay(attempts);
    }
  }

  private static Scenario shelf(Consumer<InitiatorOptions> host) {
    return trial -> {
      Domain domain = trial.domain();
      Expander jbod = domain.addExpander("jbod", 4);
      domain.connect(domain.addInitiator("host", 1, host), jbod);
      domain.connect(jbod, domain.addSataDisk("disk"));
    };
  }

  /** The disk's return is announced while the host's cable has no contact. */
  private static final Fault[] SWALLOWED_BROADCAST = {
    Fault.of(Fault.Kind.POWER_OFF, "disk", 0)
        .at(Duration.ofSeconds(1))
        .lasting(Duration.ofSeconds(3)),
    Fault.of(Fault.Kind.UNPLUG, "host", 0)
        .at(Duration.ofSeconds(4))
        .lasting(Duration.ofNanos(500_000))
  };

  @Test
  void aHostIsJudgedOnceItsLostBroadcastHasArrived() {
    quiet(shelf(options -> {})).replay(1, SWALLOWED_BROADCAST);

    Scenario deafAfterFourSeconds =
        shelf(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public void broadcastReceived(int phy, BroadcastType type) {
                            if (adapter.scheduler().now().toSeconds() < 4) {
                              super.broadcastReceived(phy, type);
                            }
                          }
                        }));
    assertThatThrownBy(() -> quiet(deafAfterFourSeconds).replay(1, SWALLOWED_BROADCAST))
        .hasMessageContainingAll(
            "lacks disk", "BROADCAST (CHANGE) is lost", "inserts BROADCAST (CHANGE)");
  }

  @Test
  void trafficAndDataChecksRunThroughTheScenariosOwnDriver() {
    Scenario misplacesWrites =
        shelf(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public Pending<Void> write(
                              List<SasAddress> ports, Lun lun, long block, byte[] data) {
                            return super.write(ports, lun, block + 1, data);
                          }
                        }));

    assertThatThrownBy(quiet(misplacesWrites)::run).hasMessageContaining("host read block");
  }

  /** Notes the time at which each read begins. */
  private static Scenario notingReads(List<Duration> starts) {
    return shelf(
        options ->
            options.driver(
                (adapter, builtIn) ->
                    new HostDriver(builtIn) {
                      @Override
                      public Pending<byte[]> read(
                          List<SasAddress> ports, Lun lun, long block, int blocks) {
                        starts.add(adapter.scheduler().now());
                        return super.read(ports, lun, block, blocks);
                      }
                    }));
  }

  @Test
  void someFaultsMeetABurst() {
    Duration time = Duration.ofSeconds(1);
    Fault slow = Fault.of(Fault.Kind.SLOW_COMMANDS, "disk", 0).at(time);
    List<Long> readsAtOnce = new ArrayList<>();
    for (int seed = 1; seed <= 20; seed++) {
      List<Duration> starts = new ArrayList<>();
      quiet(notingReads(starts)).replay(seed, slow);
      readsAtOnce.add(starts.stream().filter(start -> start.toMillis() == time.toMillis()).count());
    }

    assertThat(readsAtOnce).anyMatch(reads -> reads > 32).anyMatch(reads -> reads <= 12);
  }

  @Test
  void requestsKeepComingWhileOthersAreStuck() {
    List<Duration> starts = new ArrayList<>();
    Fault hang = Fault.of(Fault.Kind.HANG, "disk", 0).at(Duration.ofSeconds(1)).untilMended();

    for (int seed = 1; seed <= 3; seed++) {
      quiet(notingReads(starts)).replay(seed, hang);
    }

    assertThat(starts).anyMatch(start -> start.toSeconds() >= 2 && start.toSeconds() < 20);
  }

  @Test
  void aHostMustUseOneDiskWhileAnotherStaysAway() {
    Scenario needsBothDisks =
        trial -> {
          shelf(
                  options ->
                      options.driver(
                          (adapter, builtIn) ->
                              new HostDriver(builtIn) {
                                @Override
                                public Pending<byte[]> read(
                                    List<SasAddress> ports, Lun lun, long block, int blocks) {
                                  boolean degraded = topology().devices().size() < 4;
                                  return super.read(
                                      ports, lun, degraded ? 1L << 40 : block, blocks);
                                }
                              }))
              .build(trial);
          Domain domain = trial.domain();
          domain.connect(domain.device("jbod"), domain.addSasDisk("other"));
        };
    Fault away = Fault.of(Fault.Kind.POWER_OFF, "other", 0).at(Duration.ofSeconds(1));

    quiet(needsBothDisks).replay(1, away.lasting(Duration.ofSeconds(3)));
    assertThatThrownBy(() -> quiet(needsBothDisks).replay(1, away.untilMended()))
        .hasMessageContaining("from disk failed");
  }

  @Test
  void anotherHostLeavesNoAffiliationInTheBayToWhichADiskHasMoved() {
    quiet(shelf(options -> {}))
        .replay(
            1,
            Fault.of(Fault.Kind.DISK_MOVED, "disk", 0).at(Duration.ofNanos(163_824)).untilMended(),
            Fault.of(Fault.Kind.FOREIGN_AFFILIATION, "disk", 0));
  }

  @Test
  void anEndDeviceGetsTrafficIfItIsTreatedAsADisk() {
    Function<Boolean, Scenario> mute =
        treated ->
            trial -> {
              Domain domain = trial.domain();
              Device target =
                  domain.addEndDevice(
                      "mute",
                      1,
                      Set.of(PortRole.SSP_TARGET),
                      hardware -> new EndDeviceFirmware() {});
              domain.connect(domain.addInitiator("host", 1), target);
              if (treated) {
                trial.treatAsDisk(target, 8, 512);
              }
            };

    quiet(mute.apply(false)).replay(1);
    assertThatThrownBy(() -> quiet(mute.apply(true)).replay(1))
        .hasMessageContaining("read of 1 block at block 0 from mute");
  }

  @Test
  void aKindOfOnesOwnIsDrawnShrunkAndReplayed() {
    Scenario scenario =
        trial -> {
          PAIR.build(trial);
          List<String> smoke = new ArrayList<>();
          trial.addFault(
              "smoke",
              trial.domain().device("host"),
              () -> smoke.add("rises"),
              () -> smoke.add("clears"));
          trial.afterwards(() -> assertThat(smoke).isEmpty());
        };

    ExplorationFailure failure = quiet(scenario).collect(1).get(0);

    assertThat(failure.faults()).extracting(Fault::kind).containsExactly(Fault.Kind.OWN);
    assertThat(failure.replay()).contains("Fault.own(\"smoke\", \"host\")");
    assertThatThrownBy(() -> quiet(scenario).replay(failure.seed(), Fault.own("smoke", "host")))
        .hasMessageContaining("[\"rises\", \"clears\"]");
  }

  @Test
  void eachSeedUsesSomeOfTheKinds() {
    Explorer explorer = quiet(shelf(options -> {})).seeds(60);

    explorer.run();

    ExplorationReport report = explorer.report();
    assertThat(report.seeds()).isEqualTo(60);
    assertThat(Stream.of(Fault.Kind.values()).map(report::seedsThatMet))
        .allMatch(seeds -> seeds < 30);
    assertThat(report.seedsThatMet(Fault.Kind.HANG)).isPositive();
    assertThat(report.seedsThatMet(AtaIncident.Cause.TIMEOUT)).isPositive();
    assertThat(report.seedsThatMet(Primitive.OPEN_REJECT_NO_DESTINATION)).isPositive();
    assertThat(report.toString())
        .containsPattern("never .*TASK_SET_FULL")
        .containsPattern("never .*SP25:SATA_PortSel");
  }

  @Test
  void aBranchThatNoSeedReachesFailsTheRun() {
    Scenario marking =
        shelf(
            options ->
                options.driver(
                    (adapter, builtIn) ->
                        new HostDriver(builtIn) {
                          @Override
                          public void linkDown(int phy) {
                            adapter.scheduler().mark("link lost");
                            super.linkDown(phy);
                          }
                        }));

    quiet(marking).seeds(10).faults(Fault.Kind.LINK_RESET).mustReach("link lost").run();
    assertThatThrownBy(
            quiet(marking).seeds(10).faults(Fault.Kind.NCQ_ERROR).mustReach("link lost")::run)
        .hasMessageStartingWith("No seed has reached [link lost]");
  }

  @Test
  void ownChecksSeeNoDeviceThatAFaultBrought() {
    quiet(
            trial -> {
              shelf(options -> {}).build(trial);
              trial.afterwards(() -> assertThat(trial.domain().devices()).hasSize(3));
            })
        .replay(
            1,
            Fault.of(Fault.Kind.DISK_REPLACED, "disk", 0)
                .at(Duration.ofSeconds(1))
                .lasting(Duration.ofSeconds(1)),
            Fault.of(Fault.Kind.FOREIGN_RESET, "disk", 0).at(Duration.ofSeconds(3)));
  }

  @Test
  void aFailureShowsWhatFollowedTheFaultWithRepeatsFolded() {
    Scenario scenario =
        trial -> {
          Domain domain = trial.domain();
          Expander jbod = domain.addExpander("jbod", 2);
          domain.connect(domain.addInitiator("host", 1), jbod);
          domain.connect(jbod, domain.addSasDisk("disk"));
          trial.afterwards(() -> Assertions.fail("so that there is a report"));
        };
    Fault blocked =
        Fault.of(Fault.Kind.REDUCED_FUNCTIONALITY, "jbod", 0)
            .at(Duration.ofSeconds(1))
            .lasting(Duration.ofMillis(50));

    String message =
        Assertions.catchThrowable(() -> quiet(scenario).replay(1, blocked)).getMessage();

    assertThat(message)
        .containsPattern("From the first fault on:\n.*a fault strikes.*REDUCED_FUNCTIONALITY");

    assertThat(message.lines().filter(line -> line.contains("OPEN_REJECT (RETRY)")))
        .singleElement()
        .asString()
        .containsPattern("and \\d\\d+ more like it");
  }

  @Test
  void badSettingsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quiet(PAIR).shard(0, 2))
        .withMessageContaining("numbered from 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quiet(PAIR).seeds(0))
        .withMessageContaining("at least one seed");
  }

  private static List<Long> seedsOf(List<ExplorationFailure> failures) {
    return failures.stream().map(ExplorationFailure::seed).toList();
  }
}
