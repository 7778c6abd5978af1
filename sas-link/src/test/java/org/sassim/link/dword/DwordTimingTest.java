package org.sassim.link.dword;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.link.EndDeviceRig;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

class DwordTimingTest {
  private final EndDeviceRig rig = EndDeviceRig.identified(true);

  /** 127 frames of 265 dwords take 265 cycles of 128 periods, ALIGNs included (table 127). */
  @ParameterizedTest
  @CsvSource({"G3, 40", "G2, 80", "G1, 160"})
  void framesTakeTheirDwordsAndOneAlignIn128AtTheConnectionRate(LinkRate rate, long period) {
    List<Long> ends = new ArrayList<>();
    rig.peer.startRateMatching(rate);
    sendFrames(128, ends);
    rig.simulation.runUntil(() -> ends.size() == 128, "the frames");

    assertThat(ends.get(127) - ends.get(0)).isEqualTo(265 * 128 * period);
  }

  private void sendFrames(int count, List<Long> ends) {
    rig.peer.send(
        rig.peer.prepare(new byte[1048], 1048),
        () -> {
          ends.add(rig.simulation.now());
          if (ends.size() < count) {
            sendFrames(count, ends);
          }
        });
  }

  @Test
  void twoEqualRedundantSequencesAreBothDetected() {
    rig.peerSends(Primitive.BROADCAST_CHANGE, Primitive.BROADCAST_CHANGE);

    rig.portHears("broadcastReceived BROADCAST (CHANGE)", "broadcastReceived BROADCAST (CHANGE)");
  }

  @Test
  void notifiesBetweenTwoEqualSequencesDoNotCountAsTheirGap() {
    Primitive notify = Primitive.NOTIFY_RESERVED_1;
    rig.peerSends(Primitive.BROADCAST_CHANGE, notify, notify, notify, Primitive.BROADCAST_CHANGE);
    rig.portHears("broadcastReceived BROADCAST (CHANGE)", "broadcastReceived BROADCAST (CHANGE)");
  }

  /**
   * An x is a copy of the primitive, an a is an ALIGN, a b a BROADCAST, and a dot any other dword
   * (7.2.4.1, figures 166 and 167).
   */
  @ParameterizedTest
  @CsvSource({
    "CLOSE_NORMAL, xx.xx, 0",
    "CLOSE_NORMAL, xxxxxx, 1",
    "CLOSE_NORMAL, xxx..xxx, 1",
    "CLOSE_NORMAL, xxx...xxx, 2",
    "CLOSE_NORMAL, xaaaaaaaxax, 1",
    "CLOSE_NORMAL, xxa.ax, 0",
    "CLOSE_NORMAL, xxbx, 0",
    "CLOSE_NORMAL, xxx.aaa.xxx, 1",
    "BREAK, xaaa..aaax.x, 1",
    "BREAK, xxbx, 1",
    "BREAK, xxxbxxx, 1",
    "BREAK, xxx...aaa..xxx, 1",
    "BREAK, x....x.x, 0",
    "BREAK, x..x.x, 1",
    "BREAK, xxxxxx.....xxx, 1",
    "BREAK, xxxxxx......xxx, 2"
  })
  void damagedSequencesAreDetectedAsTable115Says(Primitive primitive, String dwords, int expected) {
    SequenceDetector detector = new SequenceDetector();
    Run run = new Run();
    int detected = 0;
    for (int i = 0; i < dwords.length(); i++) {
      Primitive sent =
          Map.of('x', primitive, 'a', Primitive.ALIGN_1, 'b', Primitive.BROADCAST_SES)
              .get(dwords.charAt(i));
      if (sent == null) {
        continue;
      }
      run.setPrimitives(sent, 1);
      run.setTiming(40L * i, 40, i);
      detected += detector.detects(run) && sent == primitive ? 1 : 0;
    }

    assertThat(detected).isEqualTo(expected);
  }
}
