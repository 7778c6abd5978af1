package org.sassim.testkit.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.sassim.testkit.conformance.Answer.BUS_DEVICE_RESET_FUNCTION_OCCURRED;
import static org.sassim.testkit.conformance.Answer.FUNCTION_COMPLETE;
import static org.sassim.testkit.conformance.Answer.FUNCTION_NOT_SUPPORTED;
import static org.sassim.testkit.conformance.Answer.FUNCTION_SUCCEEDED;
import static org.sassim.testkit.conformance.Answer.GOOD;
import static org.sassim.testkit.conformance.Answer.INCORRECT_LOGICAL_UNIT_NUMBER;
import static org.sassim.testkit.conformance.Answer.INITIATOR_RESPONSE_TIMEOUT;
import static org.sassim.testkit.conformance.Answer.I_T_NEXUS_LOSS_OCCURRED;
import static org.sassim.testkit.conformance.Answer.OVERLAPPED_COMMANDS_ATTEMPTED;
import static org.sassim.testkit.conformance.Answer.OVERLAPPED_TAG_ATTEMPTED;
import static org.sassim.testkit.conformance.Answer.POWER_ON_OCCURRED;
import static org.sassim.testkit.conformance.Answer.POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED;
import static org.sassim.testkit.conformance.Answer.SCSI_BUS_RESET_OCCURRED;
import static org.sassim.testkit.conformance.Answer.UNIT_ATTENTION;
import static org.sassim.testkit.conformance.LabFrame.ABORT_TASK;
import static org.sassim.testkit.conformance.LabFrame.ABORT_TASK_SET;
import static org.sassim.testkit.conformance.LabFrame.CLEAR_TASK_SET;
import static org.sassim.testkit.conformance.LabFrame.I_T_NEXUS_RESET;
import static org.sassim.testkit.conformance.LabFrame.LOGICAL_UNIT_RESET;
import static org.sassim.testkit.conformance.LabFrame.QUERY_TASK;
import static org.sassim.testkit.conformance.LabFrame.QUERY_TASK_SET;
import static org.sassim.testkit.conformance.LabFrame.RESERVED_FUNCTION;

import java.time.Duration;
import org.sassim.phy.Primitive;
import org.sassim.testkit.wire.JamRule;

/** The task manager of an SSP target: its functions, its resets and its unit attentions. */
final class TargetTaskCases {
  private static final String ATTENTION = "SAM-4 (unit attention)";

  private TargetTaskCases() {}

  static void addTo(Cases<TargetBench> cases) {
    cases
        .add(
            "9.2.2.2",
            "refuses a reserved task management function",
            bench -> bench.host.manage(RESERVED_FUNCTION, 0).expect(FUNCTION_NOT_SUPPORTED))
        .add(
            "9.2.2.2",
            "refuses a function for a logical unit that it lacks",
            bench ->
                bench
                    .host
                    .begin(LabFrame.task(ABORT_TASK, 0).toUnknownUnit())
                    .expect(INCORRECT_LOGICAL_UNIT_NUMBER))
        .add(
            "SAM-4 (ABORT TASK)",
            "aborts the command, and frees its tag",
            bench -> aborts(bench, ABORT_TASK))
        .add(
            "SAM-4 (ABORT TASK)",
            "completes for an unknown tag, and aborts nothing",
            TargetTaskCases::unknownTag)
        .add(
            "SAM-4 (ABORT TASK)",
            "spares another initiator's command with that tag",
            bench -> spares(bench, ABORT_TASK))
        .add(
            "10.2.1.14",
            "sends nothing of a read after the response to its ABORT TASK",
            TargetTaskCases::abortedRead)
        .add(
            "SAM-4 (ABORT TASK SET)",
            "aborts the initiator's commands",
            bench -> aborts(bench, ABORT_TASK_SET))
        .add(
            "SAM-4 (ABORT TASK SET)",
            "spares those of another initiator",
            bench -> spares(bench, ABORT_TASK_SET))
        .add(
            "SAM-4 (CLEAR TASK SET)",
            "aborts the initiator's commands",
            bench -> aborts(bench, CLEAR_TASK_SET))
        .add(
            "SAM-4 (LOGICAL UNIT RESET)",
            "aborts the initiator's commands",
            bench -> aborts(bench, LOGICAL_UNIT_RESET))
        .add(
            "SAM-4 (LOGICAL UNIT RESET)",
            "aborts those of another initiator",
            TargetTaskCases::unitReset)
        .add(
            "SAM-4 (I_T NEXUS RESET)",
            "aborts the initiator's commands",
            bench -> aborts(bench, I_T_NEXUS_RESET))
        .add(
            "SAM-4 (I_T NEXUS RESET)",
            "spares those of another initiator",
            bench -> spares(bench, I_T_NEXUS_RESET))
        .add(
            "SAM-4 (QUERY TASK)",
            "tells whether it has the command",
            bench -> queries(bench, QUERY_TASK))
        .add(
            "SAM-4 (QUERY TASK SET)",
            "tells whether it has a command",
            bench -> queries(bench, QUERY_TASK_SET))
        .add("9.2.4.1", "supports QUERY TASK, if it has retries", TargetTaskCases::queryWithRetries)
        .add(
            "10.2.3",
            "aborts the first command, if it reports overlapped commands",
            bench -> overlap(bench, TargetBench.probe(), OVERLAPPED_COMMANDS_ATTEMPTED))
        .add(
            "10.2.4",
            "aborts the command, if it reports an overlapped tag",
            bench -> overlap(bench, LabFrame.task(ABORT_TASK, 0), OVERLAPPED_TAG_ATTEMPTED))
        .add(ATTENTION, "reports power on once to each initiator", TargetTaskCases::powerOn)
        .add(
            ATTENTION,
            "reports LOGICAL UNIT RESET to each initiator",
            TargetTaskCases::unitResetAttention)
        .add(
            ATTENTION,
            "reports I_T NEXUS RESET to that initiator alone",
            TargetTaskCases::nexusReset)
        .add(
            ATTENTION,
            "does not execute a write that it ends with one",
            TargetTaskCases::refusedWrite)
        .add("4.4.1", "keeps its commands through a link reset", TargetTaskCases::linkReset)
        .add("4.4.2.2", "aborts its commands at a hard reset", TargetTaskCases::hardResetAborts)
        .add(
            "4.4.2.2", "tells every initiator of a hard reset", TargetTaskCases::hardResetAttention)
        .add("4.5", "tells an initiator that it has lost their nexus", TargetTaskCases::nexusLoss)
        .add(
            "7.2.5.3.3",
            "aborts its commands, if it heeds NOTIFY (POWER LOSS EXPECTED)",
            TargetTaskCases::powerLoss);
  }

  /** Sends a function. Only three are sure to be in every target. */
  private static Dialogue manage(TargetBench bench, int function, int tagToManage) {
    Dialogue task = bench.host.manage(function, tagToManage);
    return function == ABORT_TASK || function == ABORT_TASK_SET || function == LOGICAL_UNIT_RESET
        ? task
        : task.skipAfter(FUNCTION_NOT_SUPPORTED);
  }

  private static void aborts(TargetBench bench, int function) {
    Dialogue write = bench.heldWrite(bench.host);
    manage(bench, function, function == ABORT_TASK ? write.tag() : 0).expect(FUNCTION_COMPLETE);
    bench.expectAborted(write);
    write.check(!write.hasEnded(), "no status for the initiator that asked for the abort");
    bench.expectMedium(bench.oldData);
    bench.finish(bench.host.begin(bench.write(), write.tag()));
  }

  private static void unknownTag(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    manage(bench, ABORT_TASK, write.tag() ^ 0x100).expect(FUNCTION_COMPLETE);
    bench.finish(write);
  }

  private static void spares(TargetBench bench, int function) {
    Dialogue write = TargetBench.held(bench.other().begin(bench.write(), 0x700));
    manage(bench, function, write.tag()).expect(FUNCTION_COMPLETE);
    bench.finish(write);
  }

  private static void abortedRead(TargetBench bench) {
    int blocks = (int) Math.min(8L * bench.blocks, bench.lastBlock + 1);
    Dialogue read = bench.host.begin(TargetBench.read(0, blocks));
    bench.host.await(() -> !read.frames.isEmpty());
    manage(bench, ABORT_TASK, read.tag()).expect(FUNCTION_COMPLETE);
    read.frames.clear();
    bench.pause();
    read.check(read.frames.isEmpty(), "no frame after the response to ABORT TASK");
  }

  private static void unitReset(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.other());
    manage(bench, LOGICAL_UNIT_RESET, 0).expect(FUNCTION_COMPLETE);
    bench.expectAborted(write);
    bench.expectMedium(bench.oldData);
  }

  private static void unitResetAttention(TargetBench bench) {
    ScriptedInitiator other = bench.other();
    manage(bench, LOGICAL_UNIT_RESET, 0).expect(FUNCTION_COMPLETE);
    expectReset(bench.host, BUS_DEVICE_RESET_FUNCTION_OCCURRED);
    expectReset(other, BUS_DEVICE_RESET_FUNCTION_OCCURRED);
  }

  private static void expectReset(ScriptedInitiator initiator, Answer reason) {
    TargetBench.expectUnitAttention(initiator, reason, POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED);
  }

  private static void queries(TargetBench bench, int function) {
    Dialogue write = bench.heldWrite(bench.host);
    manage(bench, function, write.tag()).expect(FUNCTION_SUCCEEDED);
    bench.finish(write);

    manage(bench, function, write.tag()).expect(FUNCTION_COMPLETE);
  }

  private static void queryWithRetries(TargetBench bench) {
    Dialogue write =
        TargetBench.held(bench.host.begin(bench.write().withRetryBits(bench.tlrControl(true))));
    bench.host.manage(QUERY_TASK, write.tag()).expect(FUNCTION_SUCCEEDED);
  }

  private static void overlap(TargetBench bench, LabFrame request, Answer report) {
    Dialogue write = bench.heldWrite(bench.host);
    Dialogue second = bench.host.begin(request, write.tag());
    assumeTrue(second.endsWith(report), "the target does not check tags");
    write.serve(bench.newData);
    bench.pause();
    second.check(second.frames.size() == 1, "nothing more with this tag");
    bench.expectMedium(bench.oldData);
  }

  private static void powerOn(TargetBench bench) {
    ScriptedInitiator other = bench.other();
    bench.target.powerOff();
    bench.domain.settle();
    bench.target.powerOn();
    bench.domain.settle();
    expectReset(bench.host, POWER_ON_OCCURRED);
    expectReset(other, POWER_ON_OCCURRED);
  }

  private static void nexusReset(TargetBench bench) {
    ScriptedInitiator other = bench.other();
    manage(bench, I_T_NEXUS_RESET, 0).expect(FUNCTION_COMPLETE);
    other.begin(TargetBench.probe()).expect(GOOD);
    expectReset(bench.host, I_T_NEXUS_LOSS_OCCURRED);
  }

  private static void refusedWrite(TargetBench bench) {
    hardReset(bench);
    bench.host.begin(bench.write()).serve(bench.newData).expect(UNIT_ATTENTION);
    bench.expectMedium(bench.oldData);
  }

  private static void linkReset(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    bench.expander.phy(0).linkReset();
    bench.domain.runFor(Duration.ofMillis(100));
    write.serve(bench.newData).skipAfter(INITIATOR_RESPONSE_TIMEOUT).expect(GOOD);
    bench.host.begin(TargetBench.probe()).expect(GOOD);
    bench.expectMedium(bench.newData);
  }

  private static void hardReset(TargetBench bench) {
    bench.expander.phy(0).hardReset();
    bench.pause();
  }

  private static void hardResetAborts(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    hardReset(bench);
    bench.expectAborted(write);
    bench.expectMedium(bench.oldData);
  }

  private static void hardResetAttention(TargetBench bench) {
    ScriptedInitiator other = bench.other();
    hardReset(bench);
    TargetBench.expectUnitAttention(bench.host, SCSI_BUS_RESET_OCCURRED);
    TargetBench.expectUnitAttention(other, SCSI_BUS_RESET_OCCURRED);
  }

  /** Without credit, the target must open a connection of its own to answer. */
  private static void nexusLoss(TargetBench bench) {
    bench.pause();
    JamRule noCredit = bench.toTarget.onPrimitive(Primitive.Family.RRDY).always().drop();
    bench.host.peer().rejectOpens(Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED);
    Dialogue lost = bench.host.begin(TargetBench.probe());
    bench.pause();
    noCredit.remove();
    bench.host.peer().acceptOpens();
    bench.pause();
    lost.check(lost.frames.isEmpty(), "the command to be aborted by an abandon-class OPEN_REJECT");
    expectReset(bench.host, I_T_NEXUS_LOSS_OCCURRED);
  }

  private static void powerLoss(TargetBench bench) {
    Dialogue write = bench.heldWrite(bench.host);
    bench.expander.notifyPowerLossExpected();
    bench.domain.runFor(Duration.ofMillis(1));
    write.serve(bench.newData);
    assumeTrue(
        bench.host.begin(TargetBench.probe()).endsWith(UNIT_ATTENTION),
        "the target ignores the NOTIFY");
    bench.pause();
    write.check(!write.hasEnded(), "no status for the cleared write");
    bench.expectMedium(bench.oldData);
  }
}
