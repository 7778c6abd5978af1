package org.sassim.port;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.port.hardware.Route;

class WaitingFramesTest {
  private final WaitingFrames frames = new WaitingFrames();

  @Property(tries = 50)
  void keepsTheOrderOfAListAndFindsDataAndFences(@ForAll long seed) {
    Random random = new Random(seed);
    WaitingFrames ring = new WaitingFrames();
    List<FrameRequest> list = new ArrayList<>();
    for (int tag = 0; tag < 200; tag++) {
      if (random.nextInt(5) < 3 || list.isEmpty()) {
        FrameRequest frame = frame(random.nextInt(tag + 1), random.nextBoolean());
        frame.setFence(random.nextInt(20) == 0);
        int index = random.nextBoolean() ? 0 : list.size();
        ring.add(index, frame);
        list.add(index, frame);
      } else {
        int index = random.nextInt(list.size());
        assertThat(ring.remove(index)).isSameAs(list.remove(index));
      }
      assertThat(ring).isEqualTo(list);
      assertThat(ring.hasFence()).isEqualTo(list.stream().anyMatch(FrameRequest::isFence));
      int sought = random.nextInt(tag + 1);
      if (!ring.mayRepeat(sought)) {
        assertThat(list).filteredOn(frame -> frame.tag() == sought).hasSizeLessThan(2);
      }
      assertThat(ring.indexOfData(sought))
          .isEqualTo(
              Iterables.indexOf(list, frame -> !frame.isInterlocked() && frame.tag() == sought));
    }
  }

  /**
   * The commands turn into DATA frames behind the queue's back, so a search among them would show.
   */
  @Test
  void aSearchForDataLooksAtNoneOfTheCommandsBeforeIt() {
    for (int i = 0; i < 1000; i++) {
      FrameRequest command = frame(7, false);
      frames.add(command);
      command.setFrame(new byte[0], 0, false);
    }
    assertThat(frames.indexOfData(7)).isEqualTo(-1);

    frames.add(frame(8, true));
    assertThat(frames.indexOfData(8)).isEqualTo(1000);
    assertThat(frames.indexOfData(7)).isEqualTo(-1);
  }

  private static FrameRequest frame(int tag, boolean isData) {
    FrameRequest frame = new FrameRequest(Protocol.SSP, Role.INITIATOR, null);
    frame.address(Route.to(SasAddress.NONE), tag);
    frame.setFrame(new byte[0], 0, !isData);
    return frame;
  }
}
