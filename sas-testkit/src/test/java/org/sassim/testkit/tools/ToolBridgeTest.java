package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.Initiator;
import org.sassim.domain.Trace;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.trace.TraceEvent;

class ToolBridgeTest {
  @RegisterExtension final Rack rack = new Rack();
  @TempDir Path scratch;

  @Test
  void everyInitiatorHasAFileForEveryDeviceInAPrivateFolderThatGoesAway() throws IOException {
    Path devices = rack.bridge().devices();

    assertThat(devices.toFile().list()).containsExactlyInAnyOrder("host", "guest");
    assertThat(devices.resolve("guest").toFile().list())
        .containsExactlyInAnyOrder(
            "host", "guest", "jbod", "disk0", "disk0@0", "disk0@1", "disk1", "disk1@0", "disk1@1");
    assertThat(Files.getPosixFilePermissions(devices.getParent()))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));

    rack.bridge().close();
    assertThat(devices.getParent()).doesNotExist();
    assertThatIllegalStateException()
        .isThrownBy(() -> rack.bridge().run("true"))
        .withMessageContaining("closed");
  }

  @Test
  void anyNameGetsAFileOfItsOwnInsideTheFolder() {
    Initiator dots = rack.domain.addInitiator("..", 8);
    List<String> names =
        List.of(
            "../x y", "disk0@0", "\u00e9\u4e2d\n\0", "\ud800", "n".repeat(300), "n".repeat(301));
    for (String name : names) {
      rack.domain.connect(dots, rack.domain.addSasDisk(name));
    }
    rack.run("sg_turs", rack.disk);

    for (String name : names) {
      Path file = rack.bridge().path(dots, rack.domain.device(name));
      assertThat(file.normalize().getParent()).isEqualTo(rack.bridge().devices().resolve("%2E%2E"));
      assertThat(rack.bridge().run("sg_vpd", "--page=di_port", file.toString()).out())
          .contains(Rack.hex(rack.domain.device(name)));
    }
  }

  @Test
  void aRequestTravelsTheWireAndEqualCommandsGiveEqualRuns() {
    Rack twin = new Rack();
    Trace heard = rack.wireAt(rack.disk);
    try {
      rack.run(rack.guest, "sg_inq", rack.disk);
      twin.run(twin.guest, "sg_inq", twin.disk);
    } finally {
      twin.afterEach(null);
    }

    assertThat(heard.events())
        .map(TraceEvent::text)
        .contains("OPEN SSP at 6 Gbps, initiator guest to disk0");
    assertThat(rack.domain.digest())
        .isEqualTo(twin.domain.digest())
        .isNotEqualTo(new Rack().domain.digest());
  }

  @Test
  void aRequestThatGetsNoAnswerFailsWithTheReason() {
    rack.diskCable.unplug();
    rack.guest.powerOff();

    assertFails(rack.attempt(rack.host, "sg_inq", rack.disk), "I_T nexus loss");
    assertFails(
        rack.attempt(rack.host, "smp_rep_general", rack.slowDisk),
        "OPEN_REJECT (PROTOCOL NOT SUPPORTED)");
    assertFails(rack.attempt(rack.guest, "smp_rep_general", rack.jbod), "guest has no power");
  }

  @Test
  void theToolsTimeoutIsSimulatedTime() {
    rack.run("sg_turs", rack.disk);
    rack.disk.stopAnswering(Cure.LOGICAL_UNIT_RESET);
    Duration start = rack.domain.now();
    Trace heard = rack.wireAt(rack.disk);

    ToolOutput output = rack.attempt("sg_raw --timeout=3 $SAS_DEV/host/disk0 0 0 0 0 0 0");

    assertFails(output, "sas: host's CDB 00");
    TraceEvent recovery = heard.events(event -> event.text().startsWith("TASK")).get(0);
    assertThat(recovery.time().minus(start).toMillis()).isEqualTo(3_000);
  }

  @Test
  void tooLongATransferIsRefusedBeforeItIsSent() {
    String before = rack.domain.digest();

    ToolOutput output = rack.attempt("sg_read if=$SAS_DEV/host/disk0 bs=512 bpt=32769 count=32769");

    assertFails(output, "Invalid argument");
    assertThat(rack.domain.digest()).isEqualTo(before);
  }

  @Test
  void otherFilesAreLeftAlone() throws IOException {
    Path lookalike = Files.createFile(scratch.resolve("disk0"));
    Files.setAttribute(lookalike, "unix:mode", 01600);
    Path data =
        Files.write(scratch.resolve("data"), "x".repeat(512).getBytes(StandardCharsets.UTF_8));

    assertFails(rack.attempt("sg_inq " + lookalike), "Inappropriate ioctl");
    assertThat(rack.attempt("smp_rep_general --interface=sgv4 " + lookalike).status())
        .isEqualTo(92);
    assertThat(rack.attempt("sg_dd bs=512 count=1 if=" + data + " of=" + lookalike).status())
        .isZero();
    assertThat(lookalike).hasSameBinaryContentAs(data);
  }

  @Test
  void aPlainWriteIsNotLostInSilence() {
    assertThatIllegalStateException()
        .isThrownBy(() -> rack.bridge().run("sh", "-c", "echo data > $SAS_DEV/host/disk0"))
        .withMessageContainingAll("host/disk0", "use sg_dd");

    rack.run("sg_turs", rack.disk);
  }

  @Test
  void toolsRunSideBySideAndThroughLinks() {
    rack.run("sg_inq", rack.disk);
    String script =
        "ln -s $SAS_DEV/host/disk0 $0/link; for i in 1 2 3 4 5 6 7 8; do sg_inq $0/link & done; wait; exit 5";

    ToolOutput output = rack.bridge().run("sh", "-c", script, scratch.toString());

    assertThat(output.status()).isEqualTo(5);
    assertThat(output.out().lines().filter(line -> line.contains("ACME"))).hasSize(8);
  }

  @Test
  void clientsThatStallDieOrTalkNonsenseHoldUpNobody() throws IOException {
    long inode = (Long) Files.getAttribute(rack.bridge().path(rack.host, rack.disk), "unix:ino");
    byte[] write = {0x2A, 0, 0, 0, 0, 0, 0, 0, 1, 0};
    byte[] read = {0x28, 0, 0, 0, 0, 0, 0, 8, 0, 0};
    byte[] ones = new byte[512];
    Arrays.fill(ones, (byte) 1);
    send(request(inode, write, 512, 0).put(ones, 0, 500)).close();
    send(request(inode, read, 0, 1 << 20)).close();
    try (SocketChannel stalled = send(ByteBuffer.allocate(3).put(ones, 0, 3));
        SocketChannel deaf = send(request(inode, read, 0, 1 << 20));
        SocketChannel greedy = send(request(inode, read, 0, -1));
        SocketChannel lost = send(request(-1, read, 0, 512))) {

      rack.run("sg_inq", rack.disk).shows("Vendor identification: ACME");

      assertThat(replyOn(greedy))
          .contains("length of data in must be from 0 to 16777216, but is 4294967295");
      assertThat(replyOn(lost)).contains("not that of a device");
      stalled.configureBlocking(false);
      assertThat(stalled.read(ByteBuffer.allocate(1))).isZero();
      assertThat(deaf.read(ByteBuffer.allocate(1))).isOne();
    }
    assertThat(rack.host.read(rack.disk, 0, 1).await()).as("half a write").containsOnly(0);
  }

  @Test
  void whatTheDomainThrowsReachesTheToolAndThenTheCaller() {
    rack.run("sg_turs", rack.disk);
    rack.domain.setLimits(Duration.ofSeconds(1), 5);

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                rack.bridge()
                    .run("sh", "-c", "sg_inq $SAS_DEV/host/disk0 2> $0/err", scratch.toString()))
        .withMessageContaining("limit of 5 events");
    assertThat(scratch.resolve("err")).content().contains("limit of 5 events");
  }

  @Test
  void aCommandThatIsMissingOrNeverEndsIsNamed() {
    assertThatExceptionOfType(UncheckedIOException.class)
        .isThrownBy(() -> rack.bridge().run("smp_no_such_tool"))
        .withMessageContainingAll("smp_no_such_tool", "No such file");

    rack.bridge().setTimeLimit(Duration.ofMillis(50));
    assertThatIllegalStateException()
        .isThrownBy(() -> rack.bridge().run("sleep", "600"))
        .withMessageContaining("sleep did not end");
  }

  @Test
  void whatIsMissingOnTheMachineIsSaid() throws IOException {
    assertThatIllegalStateException()
        .isThrownBy(() -> PreloadLibrary.checkSystem("Mac OS X"))
        .withMessageContainingAll("only on Linux", "Mac OS X");
    Rack.requireCompiler();
    assertThatIllegalStateException()
        .isThrownBy(() -> ToolBridge.open(rack.domain, List.of("no-such-cc"), scratch))
        .withMessageContainingAll("need a C compiler", "no-such-cc");
    assertThatIllegalStateException()
        .isThrownBy(() -> ToolBridge.open(rack.domain, List.of("cc", "-nostdinc"), scratch))
        .withMessageContainingAll("libc6-dev", "dlfcn.h");
    assertThat(scratch).isEmptyDirectory();

    Path spaced = Files.createDirectory(scratch.resolve("a b"));
    assertThatIllegalStateException()
        .isThrownBy(() -> ToolBridge.open(rack.domain, List.of("cc"), spaced))
        .withMessageContaining("without a space");
    Path deep = Files.createDirectory(scratch.resolve("d".repeat(110)));
    assertThatExceptionOfType(UncheckedIOException.class)
        .isThrownBy(() -> ToolBridge.open(rack.domain, List.of("cc"), deep))
        .withMessageContaining("short path");
  }

  @Test
  void theLibraryCompilesWithoutAWarning() {
    Rack.requireCompiler();
    try (ToolBridge strict =
        ToolBridge.open(rack.domain, List.of("cc", "-Wall", "-Wextra", "-Werror"), scratch)) {
      assertThat(strict.run("true")).isEqualTo(new ToolOutput(0, "", ""));
    }
  }

  private static void assertFails(ToolOutput output, String reason) {
    assertThat(output.err()).contains(reason);
    assertThat(output.status()).isNotZero();
  }

  private static ByteBuffer request(long inode, byte[] cdb, int dataOut, int dataIn) {
    return ByteBuffer.allocate(1024)
        .order(ByteOrder.nativeOrder())
        .putLong(inode)
        .putInt(1)
        .putInt(cdb.length)
        .putInt(dataOut)
        .putInt(dataIn)
        .putLong(0)
        .put(cdb);
  }

  private SocketChannel send(ByteBuffer bytes) throws IOException {
    SocketChannel channel =
        SocketChannel.open(
            UnixDomainSocketAddress.of(rack.bridge().devices().resolveSibling("socket")));
    channel.write(bytes.flip());
    return channel;
  }

  private static String replyOn(SocketChannel channel) throws IOException {
    ByteBuffer reply = ByteBuffer.allocate(1024);
    channel.read(reply);
    return StandardCharsets.ISO_8859_1.decode(reply.flip()).toString();
  }
}
