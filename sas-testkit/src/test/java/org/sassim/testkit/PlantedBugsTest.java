package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDiskOptions;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.DiscoveryContext;
import org.sassim.testkit.conformance.Conformance;
import org.sassim.testkit.explore.ExplorationFailure;
import org.sassim.testkit.explore.Explorer;

/**
 * Firmware with one realistic bug each. The explorer and the suites get no hint where to look. The
 * tutorial has a sixth such model.
 */
class PlantedBugsTest {
  private static final int SEEDS = 60;

  private static void explore(
      Consumer<InitiatorOptions> host,
      Consumer<ExpanderOptions> expanders,
      Consumer<SasDiskOptions> disks) {
    Explorer.of(
            trial -> {
              Domain domain = trial.domain();
              Expander top = domain.addExpander("top", 3, expanders);
              Expander edge =
                  domain.addExpander(
                      "edge", 3, options -> expanders.accept(options.subtractive(0)));
              domain.connect(domain.addInitiator("host", 1, host), top);
              domain.connect(top, edge);
              domain.connect(top, domain.addSasDisk("near", disks));
              domain.connect(edge, domain.addSasDisk("far", disks));
            })
        .seeds(SEEDS)
        .progress(line -> {})
        .run();
  }

  private static void builtIn(Object options) {}

  /** Debounces Broadcasts. The bug: the last of a burst is dropped, not put off. */
  private static final class Debouncer implements Discovery {
    private static final Duration QUIET_TIME = Duration.ofMillis(20);
    private final Scheduler scheduler;
    private final Discovery builtIn;
    private final boolean mended;
    private boolean resting;

    Debouncer(DiscoveryContext context, Discovery builtIn, boolean mended) {
      this.scheduler = context.scheduler();
      this.builtIn = builtIn;
      this.mended = mended;
    }

    @Override
    public void start() {
      builtIn.start();
    }

    @Override
    public void phyChanged(int phy) {
      builtIn.phyChanged(phy);
    }

    @Override
    public void broadcastReceived(int phy, BroadcastType type) {
      if (!resting) {
        resting = true;
        builtIn.broadcastReceived(phy, type);
        scheduler.delay(QUIET_TIME).onSuccess(over -> resting = false);
      } else if (mended) {
        scheduler.delay(QUIET_TIME).onSuccess(over -> builtIn.broadcastReceived(phy, type));
      }
    }
  }

  @Test
  void discoveryThatDropsBroadcasts() {
    assertThatThrownBy(
            () -> explore(debouncing(false), PlantedBugsTest::builtIn, PlantedBugsTest::builtIn))
        .isInstanceOf(ExplorationFailure.class)
        .hasMessageContaining("The topology of host");
    explore(debouncing(true), PlantedBugsTest::builtIn, PlantedBugsTest::builtIn);
  }

  private static Consumer<InitiatorOptions> debouncing(boolean mended) {
    return options ->
        options.discovery((context, builtIn) -> new Debouncer(context, builtIn, mended));
  }

  /** Leaves commands to their target. The bug: also those that a reset has made it forget. */
  private static Consumer<InitiatorOptions> patient(boolean mended) {
    return options ->
        options.errorRecovery(
            builtIn ->
                new ErrorRecovery() {
                  @Override
                  public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
                    return !mended && command.wasAnswered()
                        ? command.scheduler().completed(Verdict.WAIT)
                        : builtIn.recover(command, trouble);
                  }

                  @Override
                  public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
                    return builtIn.retryDelay(attempts);
                  }
                });
  }

  @Test
  void recoveryThatWaitsForAForgottenCommand() {
    assertThatThrownBy(
            () -> explore(patient(false), PlantedBugsTest::builtIn, PlantedBugsTest::builtIn))
        .isInstanceOf(ExplorationFailure.class)
        .hasMessageContaining("host");
    explore(patient(true), PlantedBugsTest::builtIn, PlantedBugsTest::builtIn);
  }

  /** Keeps written blocks in a cache. The bug: it says GOOD, but a reset empties the cache. */
  private static Consumer<SasDiskOptions> ramDisk(boolean mended) {
    return options ->
        options.deviceServer(
            (unit, builtIn) -> {
              Map<Long, byte[]> blocks = new TreeMap<>();
              if (!mended) {
                unit.onReset(blocks::clear);
              }
              return task -> {
                int code = task.operationCode();
                if (code != 0x28 && code != 0x2A) {
                  builtIn.execute(task);
                  return;
                }
                long first = Integer.toUnsignedLong(ByteBuffer.wrap(task.cdb()).getInt(2));
                int count = ByteBuffer.wrap(task.cdb()).getChar(7);
                if (code == 0x28) {
                  ByteBuffer data = ByteBuffer.allocate(count * 512);
                  for (int block = 0; block < count; block++) {
                    data.put(blocks.getOrDefault(first + block, new byte[512]));
                  }
                  task.reply(data.array());
                } else {
                  task.receiveData(count * 512)
                      .onSuccess(
                          data -> {
                            for (int block = 0; block < count; block++) {
                              blocks.put(
                                  first + block,
                                  Arrays.copyOfRange(data, block * 512, (block + 1) * 512));
                            }
                            task.complete();
                          });
                }
              };
            });
  }

  @Test
  void aDiskThatLosesItsCacheInAReset() {
    assertThatThrownBy(
            () -> explore(PlantedBugsTest::builtIn, PlantedBugsTest::builtIn, ramDisk(false)))
        .isInstanceOf(ExplorationFailure.class)
        .hasMessageContaining("older data than a write that had ended GOOD");
    explore(PlantedBugsTest::builtIn, PlantedBugsTest::builtIn, ramDisk(true));
  }

  /** Caches DISCOVER responses. The bug: by phy alone, whoever asks and for how many bytes. */
  private static Consumer<ExpanderOptions> caching(boolean mended) {
    return options ->
        options.smpFunctions(
            (expander, builtIn) -> {
              Map<List<Object>, byte[]> cache = new HashMap<>();
              return exchange -> {
                byte[] request = exchange.request();
                if (!exchange.function().equals(SmpFunction.DISCOVER) || request.length != 12) {
                  return builtIn.serve(exchange);
                }
                List<Object> key =
                    List.of(
                        expander.changeCount(),
                        mended
                            ? HexFormat.of().formatHex(request) + exchange.requester()
                            : request[9]);
                return cache.containsKey(key)
                    ? expander.scheduler().completed(cache.get(key))
                    : builtIn.serve(exchange).onSuccess(response -> cache.put(key, response));
              };
            });
  }

  @Test
  void anExpanderThatCachesTooMuch() {
    assertThatThrownBy(Conformance.ofExpander(caching(false))::verify)
        .hasMessageContaining("10.4.3.2.4: cuts a response to the allocated length");
    Conformance.ofExpander(caching(true)).verify();
  }

  /** Self-configuration that ignores Broadcasts of no concern. The bug: Change is of concern. */
  private static Consumer<ExpanderOptions> filtering(boolean mended) {
    return options ->
        options.discovery(
            (context, builtIn) ->
                new Discovery() {
                  @Override
                  public void start() {
                    builtIn.start();
                  }

                  @Override
                  public void phyChanged(int phy) {
                    builtIn.phyChanged(phy);
                  }

                  @Override
                  public void broadcastReceived(int phy, BroadcastType type) {
                    RoutingAttribute wanted =
                        mended ? RoutingAttribute.TABLE : RoutingAttribute.SUBTRACTIVE;
                    if (context.phy(phy).routingAttribute() == wanted) {
                      builtIn.broadcastReceived(phy, type);
                    }
                  }
                });
  }

  @Test
  void selfConfigurationThatListensToTheWrongPorts() {
    assertThatThrownBy(Conformance.ofExpander(filtering(false))::verify)
        .hasMessageContaining("4.7.2: routes to a disk that is added far away");
    Conformance.ofExpander(filtering(true)).verify();
  }
}
