package org.sassim.testkit.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Target;
import org.sassim.link.Protocol;
import org.sassim.phy.Primitive;
import org.sassim.smp.ZonePassword;

/** A device outside the ZPSDS gains nothing by what it writes into its address frames. */
class ForgedZoneFieldsTest {
  private static final int SOURCE_ADDRESS = 12;
  private static final int SOURCE_ZONE_GROUP = 20;
  private static final int ARBITRATION_WAIT_TIME = 22;
  private static final byte[] REPORT_PASSWORD = {0x40, 0x05, 0x09, 0x01, 0, 0, 0, 0};

  private final Domain domain = Domain.create();
  private final Expander jbod =
      domain.addExpander(
          "jbod",
          4,
          options ->
              options
                  .zonePassword(ZonePassword.of("secret"))
                  .zoned(
                      saved ->
                          saved
                              .group(8, 0)
                              .group(9, 1)
                              .group(16, 2)
                              .inside(3)
                              .allow(16, 8, 9)
                              .allow(9, 2)));
  private final Exerciser forger = Exerciser.add(domain, "forger");
  private final Exerciser victim = Exerciser.add(domain, "victim");
  private final Exerciser shared = Exerciser.add(domain, "shared");

  private void bringUp(int forgersPhy) {
    domain.connect(forger.phy(), jbod.phy(forgersPhy));
    domain.connect(victim.phy(), jbod.phy(1));
    domain.connect(shared.phy(), jbod.phy(2));
    domain.powerOn();
    Stream.of(forger, victim, shared).forEach(Exerciser::awaitLink);
  }

  private byte[] openClaiming(int group, Protocol protocol, Target destination) {
    byte[] open = forger.openFrame(protocol, destination);
    open[SOURCE_ZONE_GROUP] = (byte) group;
    return open;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 16, 255})
  void aClaimedSourceZoneGroupOpensNothingAndIsNotPassedOn(int group) {
    bringUp(0);
    forger
        .sendAddressFrame(openClaiming(group, Protocol.SSP, victim.device()))
        .expect(Primitive.OPEN_REJECT_ZONE_VIOLATION);
    forger.sendAddressFrame(openClaiming(group, Protocol.SSP, shared.device()));
    assertThat(shared.expectOpen()[SOURCE_ZONE_GROUP]).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void aClaimedSourceZoneGroupGivesNoManagementRights(int group) {
    bringUp(0);
    forger
        .sendAddressFrame(openClaiming(group, Protocol.SMP, jbod))
        .expect(Primitive.OPEN_ACCEPT)
        .sendFrame(REPORT_PASSWORD);
    assertThat(forger.expectFrame()).containsExactly(0x41, 0x05, 0x21, 0x00);
  }

  @Test
  void anEndDeviceCannotAskItsWayInsideTheZpsds() {
    byte[] identify = forger.withholdIdentify().identifyFrame();
    identify[21] |= 0x06;
    bringUp(3);
    forger.sendAddressFrame(identify).idle(Duration.ofNanos(10_000));
    forger
        .sendAddressFrame(openClaiming(1, Protocol.SSP, victim.device()))
        .expect(Primitive.OPEN_REJECT_ZONE_VIOLATION);
  }

  /** Backoff Reverse Path goes by the source address of the OPEN that lost. */
  @Test
  void aClaimedSourceAddressDoesNotDivertACrossingRequest() {
    bringUp(0);
    byte[] open = forger.openFrame(Protocol.SSP, shared.device());
    ByteBuffer.wrap(open).putLong(SOURCE_ADDRESS, victim.device().sasAddress().toLong());
    forger.sendAddressFrame(open);
    shared.expectOpen();

    byte[] crossing = shared.openFrame(Protocol.SSP, victim.device());
    crossing[ARBITRATION_WAIT_TIME] = 0x70;
    shared.sendAddressFrame(crossing);
    assertThat(victim.expectOpen()).startsWith(Arrays.copyOf(crossing, SOURCE_ZONE_GROUP));
    forger.expectSilence(Duration.ofNanos(5_000));
  }
}
