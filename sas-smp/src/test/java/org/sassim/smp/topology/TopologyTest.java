package org.sassim.smp.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

class TopologyTest {
  private static final SasAddress HOST = SasAddress.of(0x5000000000000100L);
  private static final SasAddress A = SasAddress.of(0x5000000000000200L);
  private static final SasAddress B = SasAddress.of(0x5000000000000300L);
  private static final SasAddress DISK = SasAddress.of(0x5000000000000400L);
  private static final SasAddress SATA = SasAddress.of(0x5000000000000500L);
  private static final Map<SasAddress, String> NAMES =
      Map.of(HOST, "host", A, "a", B, "b", DISK, "disk0", SATA, "sata0");

  @Test
  void printsATreeWithWideLinksFolded() {
    assertThat(cascade(Topology.builder()).build().withNames(NAMES))
        .hasToString(
            """
            host            5000000000000100  SSP/STP/SMP initiator
            `- a            5000000000000200  expander     x4 6 Gbps              phys 0-3 to 8-11
               |- b         5000000000000300  expander     x1 6 Gbps + x1 3 Gbps  phys 0,2 to 1,0
               |  `- sata0  5000000000000500  SATA device  3 Gbps                 phy 5 to 0
               `- disk0     5000000000000400  SSP target   6 Gbps                 phy 4 to 0""");
  }

  @Test
  void printsEachLinkOfALoopOnceAndTheProblemsByName() {
    Topology.Builder builder = Topology.builder().add(expander(A)).add(expander(B)).add(host());
    link(builder, A, 0, B, 0, LinkRate.G3);
    link(builder, A, 1, HOST, 0, LinkRate.G3);
    link(builder, B, 1, HOST, 1, LinkRate.G3);
    link(builder, B, 2, B, 3, LinkRate.G3);
    builder.add(TopologyProblem.of(TopologyProblem.Kind.LOOP, B, List.of(3), B, "not disabled"));

    assertThat(builder.build().withNames(NAMES))
        .hasToString(
            """
            a           5000000000000200  expander
            |- b        5000000000000300  expander               6 Gbps  phy 0 to 0
            |  |- host  5000000000000100  (again)                6 Gbps  phy 1 to 1
            |  `- b     5000000000000300  (again)                6 Gbps  phy 2 to 3
            `- host     5000000000000100  SSP/STP/SMP initiator  6 Gbps  phy 1 to 0
            ! loop: b phy 3 to b: not disabled""");
  }

  @Test
  void rootNamesAndProblemsTakeNoPartInEquality() {
    Topology plain = cascade(Topology.builder()).build();
    Topology other =
        cascade(Topology.builder().add(expander(B)))
            .add(TopologyProblem.of(TopologyProblem.Kind.STILL_CONFIGURING, A, "slow"))
            .build()
            .withNames(NAMES);
    assertThat(other).isEqualTo(plain).hasSameHashCodeAs(plain);
  }

  @Test
  void aLinkHasNoDirectionButItsRateCounts() {
    Topology.Builder one = Topology.builder().add(host()).add(expander(A));
    Topology.Builder reversed = Topology.builder().addAll(one.build());
    Topology.Builder slower = Topology.builder().addAll(one.build());
    link(one, HOST, 0, A, 1, LinkRate.G3);
    link(reversed, A, 1, HOST, 0, LinkRate.G3);
    link(slower, HOST, 0, A, 1, LinkRate.G2);
    assertThat(one.build()).isEqualTo(reversed.build()).isNotEqualTo(slower.build());
  }

  @Test
  void nothingIsSeenThroughAnEndDevice() {
    Topology.Builder builder = Topology.builder().add(host()).add(expander(A)).add(expander(B));
    link(builder, HOST, 0, A, 0, LinkRate.G3);
    link(builder, HOST, 1, B, 0, LinkRate.G3);
    Topology whole = builder.build();

    assertThat(whole.seenFrom(HOST)).isEqualTo(whole);
    assertThat(whole.seenFrom(A).devices()).containsExactly(host(), expander(A));
    assertThat(whole.seenFrom(A).links()).hasSize(1);
  }

  @Test
  void controlCharactersInNamesAreEscapedAndUnlinkedDevicesAreListed() {
    assertThat(
            Topology.builder()
                .add(expander(A))
                .add(expander(B))
                .build()
                .withNames(Map.of(A, "a\n\033[2J"))
                .toString()
                .lines())
        .containsExactly(
            "a\\u000a\\u001b[2J  5000000000000200  expander",
            "5000000000000300                    expander");
  }

  @Test
  void aLinkToAnUnknownDeviceIsRefused() {
    Topology.Builder builder = Topology.builder().add(host());
    link(builder, HOST, 0, A, 1, LinkRate.G3);
    assertThatThrownBy(builder::build).hasMessageContaining("5000000000000200 phy 1");
  }

  private static Topology.Builder cascade(Topology.Builder builder) {
    builder.add(host()).add(expander(A)).add(expander(B));
    builder.add(
        new Topology.Device(DISK, DeviceType.END_DEVICE, Set.of(), Set.of(Protocol.SSP), false));
    builder.add(new Topology.Device(SATA, DeviceType.END_DEVICE, Set.of(), Set.of(), true));
    IntStream.range(0, 4).forEach(phy -> link(builder, HOST, phy, A, 8 + phy, LinkRate.G3));
    link(builder, A, 0, B, 1, LinkRate.G2);
    link(builder, A, 2, B, 0, LinkRate.G3);
    link(builder, A, 4, DISK, 0, LinkRate.G3);
    link(builder, B, 5, SATA, 0, LinkRate.G2);
    return builder;
  }

  private static void link(
      Topology.Builder builder, SasAddress one, int phy, SasAddress two, int far, LinkRate rate) {
    builder.link(new Topology.Phy(one, phy), new Topology.Phy(two, far), rate);
  }

  private static Topology.Device host() {
    return new Topology.Device(
        HOST, DeviceType.END_DEVICE, EnumSet.allOf(Protocol.class), Set.of(), false);
  }

  private static Topology.Device expander(SasAddress address) {
    return new Topology.Device(address, DeviceType.EXPANDER, Set.of(), Set.of(Protocol.SMP), false);
  }
}
