package org.sassim.link.xl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.link.xl.XlBench.A;
import static org.sassim.link.xl.XlBench.B;
import static org.sassim.link.xl.XlBench.B_TO_A;
import static org.sassim.link.xl.XlBench.C;
import static org.sassim.link.xl.XlBench.open;
import static org.sassim.link.xl.XlState.BREAK_WAIT;
import static org.sassim.link.xl.XlState.CLOSE_WAIT;
import static org.sassim.link.xl.XlState.CONNECTED;
import static org.sassim.link.xl.XlState.FORWARD_OPEN;
import static org.sassim.link.xl.XlState.IDLE;
import static org.sassim.link.xl.XlState.OPEN_CONFIRM_WAIT;
import static org.sassim.link.xl.XlState.OPEN_REJECT;
import static org.sassim.link.xl.XlState.OPEN_RESPONSE_WAIT;
import static org.sassim.link.xl.XlState.REQUEST_PATH;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;

/**
 * One dialogue for each transition of 7.15: the message, the clauses it goes by, and the outcome.
 */
class XlTransitionsTest {
  private static final String OPEN = B_TO_A.toString();

  record Dialogue(
      String clauses, XlState from, Consumer<XlBench> message, XlState to, List<String> output) {
    @Override
    public String toString() {
      return clauses + ": " + from.label() + " to " + to.label();
    }
  }

  static List<Dialogue> dialogues() {
    Consumer<XlBench> breakReceived = bench -> bench.receive(Primitive.BREAK);
    Consumer<XlBench> forwardBreak = bench -> bench.xl.forwardBreak();
    Consumer<XlBench> forwardOpen = bench -> bench.xl.forwardOpen(B_TO_A, 0);
    Consumer<XlBench> timePasses = bench -> bench.waitMicroseconds(1);
    String[] answersBreak = {"forwardBreak", "BREAK_REPLY", "releasePath"};
    return List.of(
        go("7.15.1", CONNECTED, bench -> bench.xl.disable(), IDLE, "forwardBreak", "releasePath"),
        go("7.15.3.2", IDLE, bench -> bench.receive(B_TO_A), REQUEST_PATH, "requestPath"),
        go("7.15.3.3", IDLE, forwardOpen, FORWARD_OPEN, OPEN),
        go("7.15.4.2", REQUEST_PATH, bench -> bench.xl.arbLost(), IDLE, "releasePath"),
        go(
            "7.15.4.3 7.15.5.2",
            REQUEST_PATH,
            bench -> bench.xl.arbWon(),
            OPEN_CONFIRM_WAIT,
            "forwardOpen"),
        go(
            "7.15.4.4",
            REQUEST_PATH,
            bench -> bench.xl.arbReject(Primitive.OPEN_REJECT_ZONE_VIOLATION),
            OPEN_REJECT,
            "OPEN_REJECT (ZONE VIOLATION)"),
        go("7.15.4.5", REQUEST_PATH, forwardOpen, FORWARD_OPEN, OPEN),
        go("7.15.4.6 7.15.12.2", REQUEST_PATH, breakReceived, IDLE, "BREAK_REPLY", "releasePath"),
        go(
            "7.15.6.2",
            OPEN_CONFIRM_WAIT,
            bench -> bench.xl.openReject(Primitive.OPEN_REJECT_RETRY, 0),
            IDLE,
            "OPEN_REJECT (RETRY)",
            "releasePath"),
        go(
            "7.15.6.3",
            OPEN_CONFIRM_WAIT,
            bench -> bench.xl.backoffRetry(),
            REQUEST_PATH,
            "releasePath",
            "requestPath"),
        go(
            "7.15.6.4",
            OPEN_CONFIRM_WAIT,
            bench -> bench.xl.backoffReversePath(open(A, B), 0),
            FORWARD_OPEN,
            open(A, B).toString()),
        go(
            "7.15.6.5",
            OPEN_CONFIRM_WAIT,
            bench -> bench.xl.openAccept(0),
            CONNECTED,
            "OPEN_ACCEPT"),
        go("7.15.6.6 7.15.12.2", OPEN_CONFIRM_WAIT, breakReceived, IDLE, answersBreak),
        go("7.15.6.7", OPEN_CONFIRM_WAIT, forwardBreak, BREAK_WAIT, "BREAK", "releasePath"),
        go("7.15.7.2", OPEN_REJECT, timePasses, IDLE, "releasePath"),
        go("7.15.7.3", OPEN_REJECT, forwardOpen, FORWARD_OPEN, OPEN),
        go(
            "7.15.8.2",
            FORWARD_OPEN,
            timePasses,
            OPEN_RESPONSE_WAIT,
            "arbStatus AIP (WAITING ON DEVICE)"),
        go(
            "7.15.9.2",
            OPEN_RESPONSE_WAIT,
            bench -> bench.receive(Primitive.OPEN_REJECT_RESERVED_STOP_1),
            IDLE,
            "openReject OPEN_REJECT (RESERVED STOP 1)",
            "releasePath"),
        go(
            "7.15.9.3",
            OPEN_RESPONSE_WAIT,
            bench -> bench.receive(open(C, A)),
            REQUEST_PATH,
            "backoffRetry",
            "releasePath",
            "requestPath"),
        go(
            "7.15.9.4 7.15.5.2",
            OPEN_RESPONSE_WAIT,
            bench -> bench.receive(open(C, B)),
            OPEN_CONFIRM_WAIT,
            "backoffReversePath",
            "forwardOpen"),
        go(
            "7.15.9.5",
            OPEN_RESPONSE_WAIT,
            bench -> bench.receive(Primitive.OPEN_ACCEPT),
            CONNECTED,
            "openAccept"),
        go("7.15.9.6 7.15.12.2", OPEN_RESPONSE_WAIT, breakReceived, IDLE, answersBreak),
        go("7.15.9.7", OPEN_RESPONSE_WAIT, forwardBreak, BREAK_WAIT, "BREAK", "releasePath"),
        go(
            "7.15.10.2",
            CONNECTED,
            bench -> bench.xl.forwardClose(Primitive.CLOSE_CLEAR_AFFILIATION, 0),
            CLOSE_WAIT,
            "CLOSE (CLEAR AFFILIATION)"),
        go("7.15.10.3 7.15.12.2", CONNECTED, breakReceived, IDLE, answersBreak),
        go("7.15.10.4", CONNECTED, forwardBreak, BREAK_WAIT, "BREAK", "releasePath"),
        go(
            "7.15.11.2",
            CLOSE_WAIT,
            bench -> bench.receive(Primitive.CLOSE_NORMAL),
            IDLE,
            "forwardClose CLOSE (NORMAL)",
            "releasePath"),
        go("7.15.11.3 7.15.12.2", CLOSE_WAIT, breakReceived, IDLE, answersBreak),
        go("7.15.11.4", CLOSE_WAIT, forwardBreak, BREAK_WAIT, "BREAK", "releasePath"),
        go(
            "7.15.13.2",
            BREAK_WAIT,
            bench -> bench.receive(Primitive.BREAK_REPLY),
            IDLE,
            "releasePath"));
  }

  @ParameterizedTest
  @MethodSource("dialogues")
  void aMessageLeadsWhereItsClauseSays(Dialogue dialogue) {
    XlBench bench = new XlBench(/* breakReply= */ true).in(dialogue.from());
    List<String> clauses = new ArrayList<>();
    bench
        .simulation
        .trace()
        .add(
            event -> {
              if (event.kind() == TraceEvent.Kind.TRANSITION) {
                clauses.add(event.text().replaceAll(".*\\((.*)\\)", "$1"));
              }
            });

    dialogue.message().accept(bench);
    bench.simulation.trace().deliver();

    assertThat(String.join(" ", clauses)).isEqualTo(dialogue.clauses());
    assertThat(bench.xl.state()).isEqualTo(dialogue.to());
    assertThat(bench.output()).isEqualTo(dialogue.output());
  }

  @Test
  void theDialoguesTakeEveryTransition() {
    assertThat(dialogues().stream().flatMap(dialogue -> Stream.of(dialogue.clauses().split(" "))))
        .containsAll(
            Stream.of(XlTransition.values())
                .map(transition -> transition.edge().clause())
                .toList());
  }

  private static Dialogue go(
      String clauses, XlState from, Consumer<XlBench> message, XlState to, String... output) {
    return new Dialogue(clauses, from, message, to, List.of(output));
  }
}
