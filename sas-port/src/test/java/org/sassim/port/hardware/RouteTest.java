package org.sassim.port.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

class RouteTest {
  private static final SasAddress DISK = SasAddress.of(0x5000000000000020L);
  private static final SasAddress HOST = SasAddress.of(0x5000000000000010L);

  private final Route plain = Route.to(DISK);

  @Test
  void eachRefinementKeepsTheOthersAndLeavesTheOriginal() {
    Route route =
        plain.from(HOST).via(0).withMaxRate(LinkRate.G2).withWidth(4).withConnectionTag(0);

    assertThat(route.source()).contains(HOST);
    assertThat(route.width()).isEqualTo(4);
    assertThat(route.connectionTag()).isZero();
    assertThat(route).hasToString("5000000000000020 via phy 0 at up to 3 Gbps");
    assertThat(route.withRate(LinkRate.G1)).hasToString("5000000000000020 via phy 0 at 1.5 Gbps");
    assertThat(plain).hasToString("5000000000000020");
    assertThat(plain.connectionTag()).as("7.8.3").isEqualTo(0xFFFF);
  }

  @Test
  void whatNoConnectionRequestCanHoldIsRefused() {
    assertThat(plain.withConnectionTag(0xFFFF).connectionTag()).isEqualTo(0xFFFF);
    assertThatIllegalArgumentException().isThrownBy(() -> plain.withConnectionTag(0x10000));
    assertThatIllegalArgumentException().isThrownBy(() -> plain.withWidth(0));
    assertThatIllegalArgumentException().isThrownBy(() -> plain.via(-1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plain.withNexusLossTime(Duration.ofSeconds(-1)));
  }
}
