package org.sassim.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.ExpanderOptions;
import org.sassim.domain.Initiator;
import org.sassim.phy.LinkRate;
import org.sassim.phy.SpeedWindow;
import org.sassim.smp.ZoneSetting;
import org.slf4j.LoggerFactory;

/** An option that another leaves without effect is warned of, and the device still works. */
class IgnoredOptionsTest {
  private final Logger logger =
      (Logger) LoggerFactory.getLogger("org.sassim.domain.IgnoredOptions");
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();
  private final Domain domain = Domain.create();

  @BeforeEach
  void listen() {
    log.start();
    logger.addAppender(log);
    logger.setAdditive(false);
    logger.setLevel(Level.WARN);
  }

  @AfterEach
  void stopListening() {
    logger.detachAppender(log);
    logger.setAdditive(true);
    logger.setLevel(null);
    domain.close();
  }

  static Stream<Arguments> pairs() {
    return Stream.of(
        pair(
            "discovery",
            options -> options.discovery((context, builtIn) -> builtIn),
            options -> options.externallyConfigurable(8)),
        pair(
            "maxRoutedAddresses",
            options -> options.maxRoutedAddresses(9),
            options -> options.externallyConfigurable(8)),
        pair(
            "withoutRouteTableOptimization",
            ExpanderOptions::withoutRouteTableOptimization,
            ExpanderOptions::withoutConfiguringOthers),
        pair("zoneGroups", options -> options.zoneGroups(256), ExpanderOptions::sas11),
        pair(
            "cannotSave",
            options -> options.cannotSave(ZoneSetting.ZONING_ENABLED),
            ExpanderOptions::withoutZoning),
        pair(
            "breakReplyOnVirtualPhys",
            options -> options.enclosure().breakReplyOnVirtualPhys(),
            ExpanderOptions::sas11),
        pair("subtractive(7)", options -> options.subtractive(0, 7), ExpanderOptions::enclosure),
        pair("enclosure", ExpanderOptions::enclosure, options -> options.vacant(7)),
        pair("withoutSata", ExpanderOptions::withoutSata, ExpanderOptions::spinUpHold),
        pair("affiliations", options -> options.affiliations(2), ExpanderOptions::withoutSata),
        pair(
            "withoutSataThrottling",
            ExpanderOptions::withoutSataThrottling,
            ExpanderOptions::withoutSata),
        pair(
            "withoutSataNames",
            ExpanderOptions::withoutSataNames,
            ExpanderOptions::withoutAffiliations),
        pair("multiplexing", options -> options.multiplexing(LinkRate.G2), ExpanderOptions::sas11));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pairs")
  void anExpanderWarnsOfThePairInEitherOrderAndOfNeitherAlone(
      String name, Consumer<ExpanderOptions> ignored, Consumer<ExpanderOptions> other) {
    domain.addExpander("one", 8, ignored);
    domain.addExpander("other", 8, other);
    assertThat(warnings()).isEmpty();

    Expander both = domain.addExpander("both", 8, ignored.andThen(other));
    domain.addExpander("reversed", 8, other.andThen(ignored));

    assertThat(warnings())
        .satisfiesExactly(
            text -> assertThat(text).startsWith("both ignores the option " + name + ", since "),
            text ->
                assertThat(text).startsWith("reversed ignores the option " + name + ", since "));
    Initiator host = domain.addInitiator("host", 1);
    domain.connect(host, both);
    domain.powerOn();
    domain.settle();
    assertThat(host.sees(both)).isTrue();
  }

  @Test
  void anEndDeviceWarnsOfMultiplexingThatItCannotAskFor() {
    domain.addInitiator("host", 1, options -> options.multiplexingByDiscovery().sas11());
    domain.addSasDisk(
        "disk",
        options -> options.multiplexing(LinkRate.G1).windows(SpeedWindow.SNW_1, SpeedWindow.SNW_2));

    assertThat(warnings())
        .containsExactly(
            "host ignores the option multiplexing, since its phys do not take part in SNW-3",
            "disk ignores the option multiplexing, since its phys do not take part in SNW-3");
  }

  private static Arguments pair(
      String name, Consumer<ExpanderOptions> ignored, Consumer<ExpanderOptions> other) {
    return Arguments.of(name, ignored, other);
  }

  /** Those of this test, since others may run beside it. */
  private List<String> warnings() {
    synchronized (log) {
      return log.list.stream()
          .filter(event -> event.getThreadName().equals(Thread.currentThread().getName()))
          .map(ILoggingEvent::getFormattedMessage)
          .toList();
    }
  }
}
