package org.sassim.phy.sp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.phy.NegotiatedRate.G1;
import static org.sassim.phy.NegotiatedRate.G2;
import static org.sassim.phy.NegotiatedRate.G3;
import static org.sassim.phy.NegotiatedRate.PHY_RESET_PROBLEM;
import static org.sassim.phy.NegotiatedRate.UNSUPPORTED_PHY_ATTACHED;
import static org.sassim.phy.SpeedWindow.SNW_1;
import static org.sassim.phy.SpeedWindow.SNW_2;
import static org.sassim.phy.SpeedWindow.SNW_3;
import static org.sassim.phy.sp.SpTransition.SP14_TO_SP1;
import static org.sassim.phy.sp.SpTransition.SP14_TO_SP8;
import static org.sassim.phy.sp.SpTransition.SP27_TO_SP1;
import static org.sassim.phy.sp.SpTransition.SP27_TO_SP8;
import static org.sassim.phy.sp.SpTransition.SP29_TO_SP1;
import static org.sassim.phy.sp.SpTransition.SP29_TO_SP28;
import static org.sassim.phy.sp.SpTransition.SP30_TO_SP0;
import static org.sassim.phy.sp.SpTransition.SP30_TO_SP1;
import static org.sassim.phy.sp.SpTransition.SP30_TO_SP28;
import static org.sassim.phy.sp.SpTransition.SP8_TO_SP9;
import static org.sassim.phy.sp.SpTransition.SP9_TO_SP14;
import static org.sassim.phy.testing.PhyPair.errorLog;

import com.google.common.collect.Sets;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.SpeedWindow;
import org.sassim.phy.SupportedSetting;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.testing.PhyPair;

class SpeedNegotiationTest {
  // Table 95.
  private static final long RCDT = 750_000 * Ticks.OOBI;
  private static final long SNWT = 913_840 * Ticks.OOBI;
  private static final long MTWT = 30_748_080 * Ticks.OOBI;

  /** The longest lock time and training time, and the last patterns. */
  private static final long LONGEST_TRAINING = 335 * Ticks.MICROSECOND;

  @ParameterizedTest(name = "figure {0}")
  @CsvSource({
    "C.1, 1, 1, G1, 3",
    "C.2, 12, 12, G2, 4",
    "C.3, 123, 12, G2, 4",
    "C.4, 23, 12, G2, 4",
    "C.5, 1, 2, UNSUPPORTED_PHY_ATTACHED, 3"
  })
  void theSequencesOfAnnexC(
      String figure, String windowsA, String windowsB, NegotiatedRate status, int windows) {
    PhyPair pair = new PhyPair(supporting(windowsA), supporting(windowsB));

    assertThat(negotiate(pair)).as(figure).isEqualTo(windows * SNWT);
    assertThat(pair.statuses()).containsOnly(status);
    assertThat(errorLog(pair.a)).containsOnly(0L);
  }

  @Test
  void asInFigureC5ASas11PhyGivesUpAWindowEarlier() {
    PhyPair pair = new PhyPair(supporting("1").asSas11(), supporting("2"));

    assertThat(negotiate(pair)).isEqualTo(2 * SNWT);
    assertThat(pair.statuses()).containsExactly(PHY_RESET_PROBLEM, UNSUPPORTED_PHY_ATTACHED);
  }

  @Test
  void aSas11PhyRunsAt3GbpsWithoutCapabilities() {
    PhyPair pair = new PhyPair(PhySettings.expander(), PhySettings.target().asSas11()).up();

    assertThat(pair.statuses()).containsOnly(G2);
    assertThat(pair.a.management().currentCapabilities()).isEqualTo(0xC0FC0000);
    assertThat(pair.a.management().attachedCapabilities()).isZero();
    assertThat(pair.b.management().programmedCapabilities()).isZero();
    assertThat(List.of(SP8_TO_SP9, SP9_TO_SP14, SP14_TO_SP8, SP27_TO_SP8))
        .allMatch(transition -> pair.taken(transition) == 1);
  }

  @Test
  void capabilitiesAreThoseOfTable102() {
    Set<SupportedSetting> withSsc =
        Sets.filter(EnumSet.allOf(SupportedSetting.class), SupportedSetting::hasSsc);

    assertThat(
            Stream.of(
                    PhySettings.target().withSupportedSettings(withSsc),
                    PhySettings.target(),
                    PhySettings.target().withoutSsc(),
                    PhySettings.expander(),
                    PhySettings.expander().withMultiplexing(LinkRate.G2),
                    PhySettings.expander().withMultiplexing(LinkRate.G1).withMaxRate(LinkRate.G2))
                .map(PhyCapabilities::of))
        .containsExactly(0x80540000, 0x80FC0001, 0x80A80000, 0xC0FC0000, 0xC9FC0000, 0xC8F00001);
  }

  @Property(tries = 600)
  void anyTwoPhysAgreeOnWhatTheStandardGives(
      @ForAll long seed, @ForAll("phys") Abilities a, @ForAll("phys") Abilities b) {
    PhyPair pair = new PhyPair(seed, a.hardware(), b.hardware());
    assertThat(pair.a.management().programRates(a.slowest(), a.fastest())).isTrue();
    assertThat(pair.b.management().programRates(b.slowest(), b.fastest())).isTrue();
    Set<SpeedWindow> valid = Sets.intersection(a.windows(), b.windows());
    Optional<SupportedSetting> best =
        Sets.intersection(a.settings(), b.settings()).stream().max(Comparator.naturalOrder());

    long duration = negotiate(pair);

    if (valid.contains(SNW_1) && !valid.contains(SNW_2)) {
      assertUntrained(pair, G1, duration, 3);
    } else if (valid.contains(SNW_3) && best.isPresent()) {
      assertTrained(pair, best.get(), a.multiplexing(), b.multiplexing());
      assertThat(duration - 3 * SNWT - RCDT).isBetween(5L * 64 * 40, LONGEST_TRAINING);
    } else if (valid.contains(SNW_2) && !valid.contains(SNW_3)) {
      assertUntrained(pair, G2, duration, 4);
    } else {
      assertUntrained(pair, UNSUPPORTED_PHY_ATTACHED, duration, 3);
    }
    assertThat(errorLog(pair.a)).containsOnly(0L);
    assertThat(errorLog(pair.b)).containsOnly(0L);
  }

  @Test
  void physWithoutACommonSettingAreUnsupported() {
    PhyPair pair =
        new PhyPair(
                supporting("3").withMinRate(LinkRate.G3), supporting("3").withMaxRate(LinkRate.G2))
            .up();

    assertThat(pair.statuses()).containsOnly(UNSUPPORTED_PHY_ATTACHED);
    assertThat(pair.taken(SP27_TO_SP1)).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 12, 31})
  void badParityIsAPhyResetProblemWhichARetryMends(int bit) {
    PhyPair pair = new PhyPair();
    pair.toA.flipCapabilityBit(bit);
    negotiateUntilIdle(pair.powerOn());
    assertThat(pair.a.resetStatus()).isEqualTo(PHY_RESET_PROBLEM);

    pair.settle();

    assertThat(errorLog(pair.a)).containsExactly(0L, 0L, 0L, 1L);
    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void aFailedFinalSnwIsAPhyResetProblem() {
    PhyPair pair = new PhyPair(supporting("1"), supporting("1")).powerOn();
    pair.simulation.runFor(2 * SNWT + RCDT / 2);
    pair.toB.cut();
    pair.settle();

    assertThat(pair.statuses()).containsOnly(PHY_RESET_PROBLEM);
    assertThat(pair.taken(SP14_TO_SP1)).isEqualTo(2);
    assertThat(errorLog(pair.b)).containsExactly(0L, 0L, 0L, 1L);
  }

  @Test
  void aMarginalLaneTrainsDownAfterBoth6GbpsSettingsHaveFailed() {
    PhyPair pair = new PhyPair();
    pair.toB.setBitErrorRate(LinkRate.G3, 1e-4);

    assertThat(negotiate(pair) - 3 * SNWT - 2 * MTWT - RCDT).isBetween(0L, LONGEST_TRAINING);
    assertThat(pair.statuses()).containsOnly(G2);
    assertThat(pair.a.management().negotiatedSsc()).isTrue();
    assertThat(pair.taken(SP29_TO_SP28)).isEqualTo(2);
    assertThat(pair.taken(SP30_TO_SP28)).isEqualTo(2);
    assertThat(errorLog(pair.b)).containsOnly(0L);
  }

  @Test
  void trainingThatFailsAtEverySettingIsAPhyResetProblem() {
    PhyPair pair = new PhyPair(PhySettings.target(), PhySettings.target());
    pair.toB.setBitErrorRate(1e-4);

    assertThat(negotiate(pair)).isEqualTo(3 * SNWT + 6 * MTWT);
    assertThat(pair.statuses()).containsOnly(PHY_RESET_PROBLEM);
    assertThat(pair.taken(SP29_TO_SP1)).isOne();
    assertThat(pair.taken(SP30_TO_SP1)).isOne();
    assertThat(errorLog(pair.a)).containsExactly(0L, 0L, 0L, 1L);
  }

  @Test
  void aHopelessCableSettlesAndComesUpOnceItIsHealed() {
    PhyPair pair = new PhyPair();
    pair.toB.setBitErrorRate(1e-3);
    pair.up();
    assertThat(pair.statuses()).containsOnly(PHY_RESET_PROBLEM);

    pair.toB.heal();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void cominitRestartsAPhyThatAwaitsTrainDone() {
    PhyPair pair = new PhyPair();
    pair.toB.setBitErrorRate(LinkRate.G3, 1e-4);
    pair.powerOn().runUntil(pair.a, SpState.SP30);
    pair.toB.heal();
    pair.b.managementReset(ResetReason.LINK_RESET);
    pair.settle();

    assertThat(pair.taken(SP30_TO_SP0)).isOne();
    assertThat(pair.statuses()).containsOnly(G3);
  }

  @Test
  void programmedRatesApplyFromTheNextResetUntilPowerOff() {
    PhyPair pair = new PhyPair().up();
    assertThat(pair.a.management().programRates(LinkRate.G1, LinkRate.G2)).isTrue();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G3);

    pair.b.managementReset(ResetReason.LINK_RESET);
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G2);

    pair.a.powerOff();
    pair.a.powerOn();
    pair.settle();
    assertThat(pair.statuses()).containsOnly(G3);
    assertThat(errorLog(pair.a)).containsOnly(0L);
  }

  /** What a phy takes part in, once the rates of these settings are programmed. */
  record Abilities(
      Set<SpeedWindow> windows, Set<SupportedSetting> settings, LinkRate multiplexing) {
    LinkRate slowest() {
      return Collections.min(settings).rate();
    }

    LinkRate fastest() {
      return Collections.max(settings).rate();
    }

    /** Has every setting outside the programmed rates as well. */
    PhySettings hardware() {
      Set<SupportedSetting> all =
          Sets.filter(
              EnumSet.allOf(SupportedSetting.class),
              setting ->
                  settings.contains(setting)
                      || setting.rate().isFasterThan(fastest())
                      || slowest().isFasterThan(setting.rate()));
      PhySettings phy = PhySettings.target().withSupportedSettings(all).withWindows(windows);
      return multiplexing == null ? phy : phy.withMultiplexing(multiplexing);
    }
  }

  @Provide
  Arbitrary<Abilities> phys() {
    return Combinators.combine(
            Arbitraries.subsetOf(SpeedWindow.values()).ofMinSize(1),
            Arbitraries.subsetOf(SupportedSetting.values()).ofMinSize(1),
            Arbitraries.of(LinkRate.class).injectNull(0.3))
        .as(
            (windows, offered, multiplexing) -> {
              Set<SupportedSetting> settings = EnumSet.noneOf(SupportedSetting.class);
              if (windows.contains(SNW_3)) {
                settings.addAll(offered);
              }
              if (windows.contains(SNW_1)) {
                settings.add(SupportedSetting.G1_WITHOUT_SSC);
              }
              if (windows.contains(SNW_2)) {
                settings.add(SupportedSetting.G2_WITHOUT_SSC);
              }
              return new Abilities(windows, settings, multiplexing);
            });
  }

  private static void assertUntrained(
      PhyPair pair, NegotiatedRate status, long duration, int windows) {
    assertThat(pair.statuses()).containsOnly(status);
    assertThat(duration).isEqualTo(windows * SNWT);
    assertThat(pair.a.management().negotiatedSsc()).isFalse();
    assertThat(pair.a.logicalLinks()).isOne();
  }

  /** Tables 99 and 100. */
  private static void assertTrained(
      PhyPair pair, SupportedSetting setting, LinkRate requestA, LinkRate requestB) {
    LinkRate rate = setting.rate();
    boolean multiplexed =
        requestA != null
            && requestB != null
            && (rate.isFasterThan(requestA) || rate.isFasterThan(requestB));
    assertThat(pair.statuses()).containsOnly(NegotiatedRate.of(rate));
    for (PhysicalPhy phy : List.of(pair.a, pair.b)) {
      assertThat(phy.management().negotiatedSsc()).isEqualTo(setting.hasSsc());
      assertThat(phy.logicalLinks()).isEqualTo(multiplexed ? 2 : 1);
      assertThat(phy.logicalRate().code()).isEqualTo(rate.code() - (multiplexed ? 1 : 0));
    }
    assertThat(pair.a.management().attachedCapabilities())
        .isEqualTo(pair.b.management().currentCapabilities());
  }

  /** Powers on and settles, and returns how long phy a's speed negotiation took. */
  private static long negotiate(PhyPair pair) {
    pair.powerOn().runUntil(pair.a, SpState.SP8);
    long began = pair.simulation.now();
    negotiateUntilIdle(pair);
    long duration = pair.simulation.now() - began;
    pair.settle();
    return duration;
  }

  private static void negotiateUntilIdle(PhyPair pair) {
    pair.runUntil(pair.a, SpState.SP8);
    pair.simulation.runUntil(
        () -> pair.a.state() == SpState.SP15 || pair.a.state() == SpState.SP1, "the last window");
  }

  private static PhySettings supporting(String windows) {
    return PhySettings.target()
        .withWindows(
            Sets.filter(
                EnumSet.allOf(SpeedWindow.class),
                window -> windows.contains(window.name().substring(4))));
  }
}
