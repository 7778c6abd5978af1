package org.sassim.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.SasAssertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;

class SoakTest {
  private static final int LEAST_SEEDS = 40;
  private static final int MOST_SEEDS = 400;

  @Test
  void theFirstSeedsPassAndReachEveryShapeAndDisturbance() {
    Set<Enum<?>> unreached = new LinkedHashSet<>(List.of(Shape.values()));
    unreached.addAll(List.of(Disturbance.values()));

    for (int seed = 1;
        seed <= LEAST_SEEDS || (!unreached.isEmpty() && seed <= MOST_SEEDS);
        seed++) {
      Seed.Outcome outcome = new Seed(seed).run();
      assertThat(outcome.failure()).withFailMessage(outcome::toString).isEmpty();
      unreached.removeAll(outcome.story().reached());
    }

    assertThat(unreached).isEmpty();
  }

  @Test
  void aSeedRunsTheSameAloneAndTraced() {
    Seed traced = new Seed(3);
    traced.domain().trace();

    Seed.Outcome first = traced.run();
    Seed.Outcome second = new Seed(3).run();

    assertThat(first.digest()).isEqualTo(second.digest());
    assertThat(first.toString()).isEqualTo(second.toString());
  }

  @Test
  void aWrongByteIsFound() {
    byte[] junk = new byte[Traffic.BLOCKS * 512];
    Arrays.fill(junk, (byte) 1);

    assertFound(
        "data that nobody wrote there",
        domain ->
            ((Initiator) domain.device("host0"))
                .write(domain.device("disk0"), Traffic.firstBlockOf(0), junk));
  }

  @Test
  void aLinkThatStaysDownIsFound() {
    assertFound("Links are down", domain -> domain.device("disk0").phy(0).disable());
  }

  @Test
  void anUntrueTopologyIsFound() {
    assertFound(
        "A topology is untrue",
        domain -> {
          // No host can look beyond a direct-routed phy.
          Expander stranger = domain.addExpander("stranger", 2, options -> options.direct(0));
          domain.connect(domain.device("e0").phy(0), stranger.phy(0));
          domain.connect(stranger, domain.addSasDisk("hidden"));
        });
  }

  /** Does harm behind the soak's back, in one seed after the other until it tells. */
  private static void assertFound(String verdict, Consumer<Domain> harm) {
    Stream<String> outcomes =
        LongStream.rangeClosed(1, 10)
            .mapToObj(
                number -> {
                  Seed seed = new Seed(number);
                  Domain domain = seed.domain();
                  domain
                      .scheduler()
                      .delay(Duration.ofMillis(200))
                      .onSuccess(due -> harm.accept(domain));
                  return seed.run().toString();
                });

    assertThat(outcomes.anyMatch(outcome -> outcome.contains(verdict))).as(verdict).isTrue();
  }
}
