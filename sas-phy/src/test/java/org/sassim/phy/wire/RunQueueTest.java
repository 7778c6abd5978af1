package org.sassim.phy.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;

class RunQueueTest implements RunReceiver {
  private static final int PERIOD = 40;

  private final List<Integer> lengths = new ArrayList<>();

  @Test
  void aFrameThatTheEndOfTheSignalHasCutStaysCutWhenRunsAreRecalled() {
    Simulation simulation = new Simulation(1);
    Site site = simulation.site("disk").phy(0);
    RunQueue queue = new RunQueue(site, this, new Probe(site), 0);
    queue.setLatency(3 * PERIOD);
    Run frame = new Run();
    frame.setStretch(new FrameBuffer.Pool().take(Primitive.SOF, 8, Primitive.EOF), 0, 10);
    frame.setTiming(0, PERIOD, 0);
    queue.add(frame);
    simulation.runFor(10 * PERIOD);
    Run gap = new Run();
    gap.setPrimitives(Primitive.ALIGN_0, 1);
    gap.setTiming(9 * PERIOD, PERIOD, 0);
    queue.add(gap);

    queue.recall(9 * PERIOD, run -> {});
    simulation.settle();

    assertThat(lengths).as("the dwords before the EOF").containsExactly(9);
  }

  @Override
  public boolean runBegan(Run run) {
    return run.kind() == Run.Kind.STRETCH;
  }

  @Override
  public void runEnded(Run run, int dwords) {
    lengths.add(dwords);
  }
}
