package org.sassim.scenarios.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.scenarios.scsi.DiskRig.TEST_UNIT_READY;
import static org.sassim.scenarios.scsi.DiskRig.cdb;
import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;
import static org.sassim.scenarios.scsi.DiskRig.ready;

import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.transport.scsi.CdbFields;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.StandardInquiryData;
import org.sassim.transport.scsi.TaskFunction;

/** Device servers that see or change the data of a command, and leave its execution to another. */
@Checked
class WrappersTest {
  private static final String FIRST_BURST_OF_2048 = "02 0E 0000 0000 0000 0000 0000 0000 0004";
  private static final String WRITE_PROTECTION = "0A 0A 0000 08 00 0000 0000 0000";

  /** Gives the chosen commands, with the inner server, to a wrapper that may block. */
  private static BiFunction<LogicalUnit, DeviceServer, DeviceServer> wrapping(
      Predicate<CdbFields> chosen, BiConsumer<ScsiTask, DeviceServer> wrapper) {
    return (unit, inner) -> {
      DeviceServer own = DeviceServer.blocking(task -> wrapper.accept(task, inner));
      return task -> (chosen.test(CdbFields.of(task.cdb())) ? own : inner).execute(task);
    };
  }

  private static DiskRig rig(
      Predicate<CdbFields> chosen, BiConsumer<ScsiTask, DeviceServer> wrapper) {
    return ready(options -> options.badBlocks(1_002).deviceServer(wrapping(chosen, wrapper)));
  }

  private static byte[] pattern(int blocks) {
    byte[] data = new byte[blocks * 512];
    new Random(blocks).nextBytes(data);
    return data;
  }

  private static void invert(byte[] data, int length) {
    for (int at = 0; at < length; at++) {
      data[at] = (byte) ~data[at];
    }
  }

  @Test
  void enclosureFirmwareReadsAControlPageAndPassesItOn() {
    List<byte[]> seen = new ArrayList<>();
    Domain domain = CheckedDomains.create();
    Initiator host = domain.addInitiator("host", 1);
    Expander jbod =
        domain.addExpander(
            "jbod",
            3,
            options ->
                options
                    .enclosure(1)
                    .enclosureServer(
                        wrapping(
                            cdb -> cdb.operationCode() == 0x1D,
                            (task, inner) -> {
                              seen.add(
                                  task.receiveData(CdbFields.of(task.cdb()).parameterListLength())
                                      .await());
                              inner.execute(task);
                            })));
    domain.connect(host, jbod);
    domain.powerOn();
    domain.settle();
    host.scsi(jbod.enclosure(), TEST_UNIT_READY).await();
    byte[] page = hex("02 00 001C 00000000 00000000 80000200" + "00000000".repeat(4));
    assertThat(outcome(host.scsi(jbod.enclosure(), ScsiRequest.sendDiagnostic(page)).await()))
        .isEqualTo("GOOD");
    assertThat(seen).containsExactly(page);
    assertThat(jbod.enclosure().isLocating(0)).isTrue();
  }

  /** Each of two wrappers inverts the start of a write, which it takes in pieces of its own. */
  @Property(tries = 25)
  void eachServerGetsTheWriteDataAsTheOneBeforeLeftIt(
      @ForAll long seed, @ForAll boolean firstBurst) {
    Random random = new Random(seed);
    byte[] data = pattern(1 + random.nextInt(random.nextInt(5) == 0 ? 1_100 : 8));
    byte[] expected = data.clone();
    DiskRig rig =
        ready(
            options -> {
              for (int wrapper = 0; wrapper < 2; wrapper++) {
                int length =
                    random.nextBoolean() ? data.length : 4 * random.nextInt(data.length / 4);
                int piece = 4 * (1 + length / 40 + random.nextInt(1 + length / 4));
                boolean captures = random.nextBoolean();
                invert(expected, length);
                options.deviceServer(
                    wrapping(
                        CdbFields::isWrite,
                        (task, inner) -> {
                          for (int done = 0; done < length; done += piece) {
                            byte[] part = task.receiveData(Math.min(piece, length - done)).await();
                            invert(part, part.length);
                          }
                          if (captures) {
                            task.answer(task.capture(inner).await());
                          } else {
                            inner.execute(task);
                          }
                        }));
              }
            });
    rig.select(FIRST_BURST_OF_2048);
    ScsiResult result =
        rig.send(ScsiRequest.write(7, data, 512).withFirstBurst(firstBurst ? 2_048 : 0)).await();
    assertThat(outcome(result)).isEqualTo("GOOD");
    assertThat(result.bytesWritten()).isEqualTo(data.length);
    assertThat(Arrays.mismatch(rig.disk.medium().read(7, data.length / 512), expected))
        .isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"false, 07/27/02", "true, GOOD"})
  void aModeSelectTakesEffectAsTheWrapperLeftIt(boolean clearsProtection, String write) {
    DiskRig rig =
        rig(
            cdb -> cdb.operationCode() == 0x55,
            (task, inner) -> {
              byte[] list =
                  task.receiveData(CdbFields.of(task.cdb()).parameterListLength()).await();
              if (clearsProtection) {
                list[12] = 0;
              }
              inner.execute(task);
            });
    assertThat(rig.run(ScsiRequest.modeSelect(hex(WRITE_PROTECTION)))).isEqualTo("GOOD");
    assertThat(rig.run(ScsiRequest.write(0, pattern(1), 512))).isEqualTo(write);
  }

  @Test
  void aFirstBurstBeyondTheCommandIsStillRefused() {
    DiskRig rig =
        rig(
            CdbFields::isWrite,
            (task, inner) -> {
              task.delay(Duration.ofMillis(1)).await();
              task.receiveData(512).await();
              inner.execute(task);
            });
    rig.select(FIRST_BURST_OF_2048);
    assertThat(rig.run(cdb("0A 000000 01 00").withDataOut(pattern(4)).withFirstBurst(2_048)))
        .isEqualTo("0B/4B/02");
    assertThat(rig.disk.medium().read(0, 4)).containsOnly(0);
  }

  @Test
  void aCommandBehindAProxyIsStillWritten() {
    DiskRig rig =
        rig(
            CdbFields::isWrite,
            (task, inner) ->
                inner.execute(
                    Reflection.newProxy(
                        ScsiTask.class,
                        (proxy, method, arguments) -> method.invoke(task, arguments))));
    rig.host.write(rig.disk, 0, pattern(2)).await();
    assertThat(rig.disk.medium().read(0, 2)).isEqualTo(pattern(2));
  }

  @Test
  void aCapturedReplyIsPatched() {
    DiskRig rig =
        rig(
            cdb -> cdb.operationCode() == 0x12,
            (task, inner) -> {
              ScsiResult result = task.capture(inner).await();
              result.data()[8] = 'X';
              task.answer(result);
            });
    assertThat(StandardInquiryData.of(rig.send(ScsiRequest.inquiry()).await().data()))
        .hasToString("XASSIM SAS DISK 0001, device type 00h");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "28 00 00000000 00 0300 00",
        "28 00 000003E8 00 0004 00",
        "28 00 FFFFFFFF 00 0001 00",
        "12 01 83 000D 00",
        "5A 00 3F FF 000000 1000 00",
        "1B 00 0000 01 00",
        "C0 0000000000"
      })
  void aReplyThatIsLeftAloneIsThatOfTheBuiltInServer(String command) {
    List<ScsiResult> results = new ArrayList<>();
    for (boolean captures : List.of(false, true)) {
      DiskRig rig = rig(cdb -> captures, (task, inner) -> task.answer(task.capture(inner).await()));
      rig.disk.medium().write(0, pattern(1_002));
      rig.select("0A 0A 0400 00 00 0000 0000 0000"); // Descriptor sense data.
      results.add(rig.send(cdb(command).withDataIn(1 << 20)).await());
    }
    assertThat(results.get(1)).usingRecursiveComparison().isEqualTo(results.get(0));
  }

  @Test
  void aStatusIsReplacedAfterTheWriteWhoseDataCanStillBeRead() {
    List<byte[]> seen = new ArrayList<>();
    DiskRig rig =
        rig(
            CdbFields::isWrite,
            (task, inner) -> {
              ScsiResult result = task.capture(inner).await();
              seen.add(task.receiveData(result.bytesWritten()).await());
              task.answer(new ScsiResult(ScsiStatus.BUSY, 0x4001, Sense.NONE, new byte[0], 0));
            });
    assertThat(rig.send(ScsiRequest.write(0, pattern(3), 512)).await())
        .returns(ScsiStatus.BUSY, ScsiResult::status)
        .returns(0x4001, ScsiResult::statusQualifier);
    assertThat(seen).containsExactly(pattern(3));
    assertThat(rig.disk.medium().read(0, 3)).isEqualTo(pattern(3));
  }

  @Test
  void aCapturedErrorEstablishesNoAcaAndCanBeRetried() {
    DiskRig rig =
        rig(
            CdbFields::isRead,
            (task, inner) -> {
              long bad = task.capture(inner).await().sense().information().orElseThrow();
              task.unit().medium().write(bad, pattern(1));
              inner.execute(task);
            });
    assertThat(rig.data("28 00 000003EA 00 0001 04")).isEqualTo(pattern(1));
    assertThat(rig.run(TEST_UNIT_READY)).isEqualTo("GOOD");
  }

  @Test
  void anAbortEndsTheCapturedCommandToo() {
    List<String> steps = new ArrayList<>();
    DiskRig rig =
        ready(
            options ->
                options
                    .mediaLatency(Duration.ofSeconds(1))
                    .deviceServer(
                        wrapping(
                            CdbFields::isWrite,
                            (task, inner) -> {
                              try {
                                task.receiveData(512).await();
                                task.capture(inner).await();
                                steps.add("captured");
                              } finally {
                                steps.add("left");
                              }
                            })));
    rig.send(ScsiRequest.write(0, pattern(1), 512));
    rig.domain.runFor(Duration.ofMillis(1));
    rig.host.manage(rig.disk, TaskFunction.ABORT_TASK_SET).await();
    rig.domain.runFor(Duration.ofSeconds(2));
    assertThat(steps).containsExactly("left");
    assertThat(rig.host.read(rig.disk, 0, 1).await()).containsOnly(0);
  }

  @Test
  void aReadTooLongToCaptureIsRefused() {
    DiskRig rig = rig(CdbFields::isRead, (task, inner) -> task.answer(task.capture(inner).await()));
    assertThat(rig.run("88 00 0000000000010000 00300000 00 00")).isEqualTo("05/24/00");
  }
}
