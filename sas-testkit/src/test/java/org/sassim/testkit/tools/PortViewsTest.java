package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.InitiatorOptions;
import org.sassim.domain.SasDisk;
import org.sassim.domain.SataDisk;
import org.sassim.domain.host.HostDriver;
import org.sassim.testkit.OutsideTools;

/** A host whose two ports are in different zone groups of one expander. */
class PortViewsTest {
  private final Domain domain = Domain.create();
  private Initiator host;
  private Expander jbod;
  private final SasDisk left = domain.addSasDisk("left");
  private final SataDisk right = domain.addSataDisk("right");

  private ToolBridge open(Consumer<InitiatorOptions> choices) {
    Rack.requireCompiler();
    OutsideTools.require("sg_readcap", "sg3-utils");
    OutsideTools.require("smp_discover_list", "smp-utils");
    host =
        domain.addInitiator(
            "host", 2, options -> choices.accept(options.phyAddress(0x5000000000AA0000L, 1)));
    jbod =
        domain.addExpander(
            "jbod",
            4,
            options ->
                options.zoned(
                    zones ->
                        zones
                            .group(8, 0)
                            .group(9, 1)
                            .group(10, 2)
                            .group(11, 3)
                            .allow(8, 8, 10)
                            .allow(9, 9, 11)));
    domain.connect(host, jbod, 2);
    domain.connect(jbod, left);
    domain.connect(jbod, right);
    domain.powerOn();
    return ToolBridge.open(domain);
  }

  @Test
  void eachPortHasAFolderThatLeadsOnlyThroughIt() {
    try (ToolBridge tools = open(options -> {})) {
      assertThat(tools.devices().toFile().list())
          .containsExactlyInAnyOrder("host", "host@0", "host@1");
      assertThat(tools.path(host.phy(1), jbod)).isEqualTo(tools.devices().resolve("host@1/jbod"));
      assertThat(tools.run("smp_discover_list", "$SAS_DEV/host@0/jbod").out())
          .contains("ZG:10")
          .doesNotContain("ZG:11");
      assertThat(tools.run("smp_discover_list", "$SAS_DEV/host@1/jbod").out())
          .contains("ZG:11")
          .doesNotContain("ZG:10");

      for (String file : List.of("host@0/right", "host@1/left")) {
        assertThat(tools.run("sg_readcap", "$SAS_DEV/" + file).err())
            .as(file)
            .contains("ZONE VIOLATION");
      }
      for (String file : List.of("host@0/left", "host@1/right", "host/left", "host/right")) {
        assertThat(tools.run("sg_readcap", "$SAS_DEV/" + file).status()).as(file).isZero();
      }
    }
  }

  @Test
  void aSataDiskOnTheHostsOwnCableBelongsToThatPort() {
    try (ToolBridge tools = open(options -> {})) {
      Initiator direct =
          domain.addInitiator("direct", 2, options -> options.phyAddress(0x5000000000BB0000L, 1));
      domain.connect(direct, domain.addSataDisk("own"));

      assertThat(tools.run("sg_readcap", "$SAS_DEV/direct@0/own").status()).isZero();
      assertThat(tools.run("sg_readcap", "$SAS_DEV/direct@1/own").err())
          .contains("no phy of the port has a link");
    }
  }

  @Test
  void aDriverThatChoosesItsOwnRoutesHasNoViews() {
    try (ToolBridge tools =
        open(options -> options.driver((adapter, builtIn) -> new HostDriver() {}))) {
      assertThat(tools.run("sg_readcap", "$SAS_DEV/host@1/right").err())
          .contains("a driver of its own");
    }
  }
}
