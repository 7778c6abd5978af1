package org.sassim.testkit.guest;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Collections2;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.hash.Hashing;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;
import org.sassim.testkit.tools.ToolOutput;

/** Boots guests for tests, and reads what they see. */
public final class Guests {
  /**
   * Complaints of libsas, libata, ses and sd about what a device answered, and the kernel's own.
   */
  static final Pattern COMPLAINT =
      Pattern.compile(
          "(?i)What to do|HSM violation|inactive tag|belongs to port|wrong diagnostic|malformed|unexpected|not handled|"
              + "failed to get|invalid(?! CHS)|illegal|WARNING:|Call Trace|SMP .* failed|duplicate filename");

  private static final String SYSFS =
      """
      cd /sys/class
      grep . sas_device/*/sas_address sas_phy/*/sas_address sas_phy/*/phy_identifier sas_phy/*/negotiated_linkrate
      ls -dF sas_port/*/device/*-*
      """;

  private static final Pattern VALUE = Pattern.compile("(?m)^sas_\\w+/([^/]+/\\w+):(.*)$");

  /** A port links to its phys, holds what lies beyond it, and may also link to a parent. */
  private static final Pattern MEMBER =
      Pattern.compile("(?m)^sas_port/([^/]+)/device/(phy-.*(?=@)|.*(?=/))");

  private Guests() {}

  /** These tests fetch a kernel, so they run only when asked for. */
  public static void assumeAskedFor() {
    Assumptions.assumeTrue(
        Boolean.getBoolean("sas.test.linux"),
        "this test fetches and boots Linux; ask for it with -Dsas.test.linux=true");
  }

  static LinuxGuest boot(Initiator host, Consumer<LinuxOptions> options) {
    assumeAskedFor();
    host.domain().setLimits(Duration.ofMinutes(20), 2_000_000_000);
    host.domain().powerOn();
    return LinuxGuest.boot(
        host,
        chosen -> {
          chosen.debianKernel(System.getProperty("sas.test.kernel", "linux-image-amd64"));
          options.accept(chosen);
        });
  }

  static LinuxGuest boot(Initiator host) {
    return boot(host, options -> {});
  }

  /** Returns what a script printed. Each of its commands must succeed. */
  @CanIgnoreReturnValue
  static String succeeds(LinuxGuest linux, String script) {
    ToolOutput output = linux.run("set -e\n" + script);
    assertThat(output.status()).as(() -> script + "\n" + output + "\n" + linux.dmesg()).isZero();
    return output.out();
  }

  /** The block device at a SAS address. */
  static String device(LinuxGuest linux, SasAddress port) {
    String all = succeeds(linux, "lsscsi -t");
    Matcher line = Pattern.compile("0x" + port + " .*(/dev/sd\\w+)").matcher(all);
    assertThat(line.find()).as(() -> port + " in\n" + all + linux.dmesg()).isTrue();
    return line.group(1);
  }

  /** Random data crosses the wire both ways, and the test sees it on the medium. */
  static void assertDataVerifies(LinuxGuest linux, Disk disk) {
    String sums =
        succeeds(
            linux,
            """
        head -c 1048576 /dev/urandom >/tmp/data
        dd if=/tmp/data of=%1$s bs=256k seek=4 oflag=direct
        dd if=%1$s bs=256k skip=4 count=4 iflag=direct | cmp - /tmp/data
        sha256sum /tmp/data
        """
                .formatted(device(linux, disk.sasAddress())));
    assertThat(sums)
        .startsWith(Hashing.sha256().hashBytes(disk.medium().read(2048, 2048)).toString());
  }

  static void assertNoComplaints(LinuxGuest linux) {
    String log = linux.dmesg();
    assertThat(log.substring(log.indexOf("sassim")).lines()).noneMatch(COMPLAINT.asPredicate());
  }

  /** Each lane that Linux has in a port, seen from the host's side. */
  static List<String> lanes(LinuxGuest linux) {
    String sysfs = succeeds(linux, SYSFS);
    Map<String, String> values = new LinkedHashMap<>();
    VALUE.matcher(sysfs).results().forEach(line -> values.put(line.group(1), line.group(2)));
    ListMultimap<String, String> ports = LinkedListMultimap.create();
    MEMBER.matcher(sysfs).results().forEach(line -> ports.put(line.group(1), line.group(2)));
    List<String> lanes = new ArrayList<>();
    for (Collection<String> members : ports.asMap().values()) {
      for (String child : Collections2.filter(members, name -> !name.startsWith("phy-"))) {
        for (String phy : Collections2.filter(members, name -> name.startsWith("phy-"))) {
          lanes.add(
              "%s phy %s to %s at %s"
                  .formatted(
                      values.get(holderOf(phy) + "/sas_address"),
                          values.get(phy + "/phy_identifier"),
                      values.get(child + "/sas_address"),
                          values.get(phy + "/negotiated_linkrate")));
        }
      }
    }
    return lanes;
  }

  /** Linux gives an expander's phy the address of what is attached to it. */
  private static String holderOf(String phy) {
    return phy.replaceFirst("phy-(\\d+:\\d+):\\d+", "expander-$1");
  }

  /** The same from the cables, without those to some devices. */
  static List<String> trueLanes(Initiator host, Device... hidden) {
    Topology truth = host.domain().topology();
    Set<SasAddress> passed = new LinkedHashSet<>();
    Arrays.stream(hidden)
        .flatMap(device -> device.phys().stream())
        .forEach(phy -> passed.add(phy.sasAddress()));
    List<String> lanes = new ArrayList<>();
    Deque<SasAddress> next = new ArrayDeque<>(List.of(host.sasAddress()));
    while (!next.isEmpty()) {
      SasAddress near = next.remove();
      if (!passed.add(near)) {
        continue;
      }
      for (Topology.Link link : truth.links()) {
        boolean isFirst = link.first().sasAddress().equals(near);
        Topology.Phy own = isFirst ? link.first() : link.second();
        SasAddress far = (isFirst ? link.second() : link.first()).sasAddress();
        if (own.sasAddress().equals(near) && !passed.contains(far)) {
          double gigabits = 1.5 * (1 << link.rate().ordinal());
          lanes.add(
              "0x%s phy %s to 0x%s at %s Gbit".formatted(near, own.identifier(), far, gigabits));
          if (truth.device(far).orElseThrow().type().isExpander()) {
            next.add(far);
          }
        }
      }
    }
    return lanes;
  }

  static void assertTrueTopology(LinuxGuest linux, Initiator host, Device... hidden) {
    assertThat(lanes(linux))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(trueLanes(host, hidden));
  }
}
