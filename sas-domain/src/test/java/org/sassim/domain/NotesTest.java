package org.sassim.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** The notes of commands, faults and wiring. */
class NotesTest {
  private static final TraceFilter NOTES = TraceFilter.ALL.kinds(TraceEvent.Kind.NOTE);

  private final Domain domain = Domain.create();
  private final Initiator host = domain.addInitiator("host", 1);
  private final SasDisk disk = domain.addSasDisk("disk");
  private final Cable cable = domain.connect(host, disk);

  NotesTest() {
    domain.powerOn();
    domain.settle();
    host.read(disk, 0, 1).await();
  }

  @Test
  void aRequestAndEachOfItsCommandsStartAndEnd() {
    disk.damageBlock(9);
    Trace trace = domain.trace(NOTES.layers(Layer.APPLICATION));
    host.read(disk, 8, 1).await();
    host.read(disk, 9, 1).onFailure(failure -> {});
    domain.settle();

    String error = "CHECK CONDITION, MEDIUM ERROR, UNRECOVERED READ ERROR (11h/00h)";
    assertThat(texts(trace))
        .containsExactly(
            "request starts: read of 1 block at block 8, to disk",
            "command starts: READ (10) of 1 block at 8, to disk",
            "command ends: READ (10) of 1 block at 8, to disk: GOOD, 512 bytes of data",
            "request ends: read of 1 block at block 8, to disk: done",
            "request starts: read of 1 block at block 9, to disk",
            "command starts: READ (10) of 1 block at 9, to disk",
            "command fails: READ (10) of 1 block at 9, to disk: " + error,
            "request fails: read of 1 block at block 9, to disk: " + error);
  }

  @Test
  void aCommandThatStandsInForAFailedOneIsARetry() {
    host.phy(0).hardReset();
    domain.settle();
    Trace trace = domain.trace(NOTES);
    host.read(disk, 8, 1).await();

    assertThat(texts(trace))
        .filteredOn(text -> text.contains("READ (10)"))
        .extracting(text -> text.replaceAll(":.*", ""))
        .containsExactly("command starts", "command fails", "command is retried", "command ends");
  }

  @Test
  void faultsPowerAndCablesAreNotedButAreNotOfTheWire() {
    Trace notes = domain.trace(NOTES);
    Trace wire = domain.trace(TraceFilter.WIRE);
    cable.from(host).cut();
    cable.unplug();
    cable.plug();
    disk.resumeAnswering();
    disk.powerOff();
    cable.remove();
    domain.connect(host, disk);

    assertThat(texts(notes))
        .containsExactly(
            "host phy 0 to disk phy 0: cut",
            "the cable to disk phy 0 is unplugged",
            "the cable to disk phy 0 is plugged in",
            "the disk answers again",
            "the power is off",
            "the cable to disk phy 0 is removed",
            "the cable to disk phy 0 is connected");
    assertThat(wire.events()).noneMatch(NOTES);
  }

  @Test
  void watchingThemLeavesTheDigestAlone() {
    NotesTest watched = new NotesTest();
    Trace trace = watched.domain.trace();
    for (NotesTest run : List.of(this, watched)) {
      run.host.read(run.disk, 0, 64);
      run.domain.runFor(Duration.ofNanos(10_000));
      run.disk.phy(0).hardReset();
      run.domain.settle();
    }

    assertThat(texts(trace)).anyMatch(text -> text.startsWith("command is retried"));
    assertThat(watched.domain.digest()).isEqualTo(domain.digest());
  }

  private static List<String> texts(Trace trace) {
    return trace.events().stream().map(event -> event.text().replaceAll(", tag \\d+", "")).toList();
  }
}
