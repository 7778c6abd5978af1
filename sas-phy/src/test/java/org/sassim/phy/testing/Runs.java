package org.sassim.phy.testing;

import java.util.ArrayList;
import java.util.List;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/** A link layer's transmitter, as far as tests of the phy need one. */
public final class Runs {
  private final Simulation simulation;
  private final PhyLayer phy;
  private final int logicalLink;
  private final Run run = new Run();
  private long freeAt;
  private int periodsPerDword = 1;

  public Runs(Simulation simulation, PhyLayer phy, int logicalLink) {
    this.simulation = simulation;
    this.phy = phy;
    this.logicalLink = logicalLink;
  }

  public static FrameBuffer frame(int... data) {
    FrameBuffer frame = new FrameBuffer.Pool().take(Primitive.SOF, data.length, Primitive.EOF);
    for (int index = 0; index < data.length; index++) {
      Dwords.set(frame.bytes(), index, data[index]);
    }
    return frame;
  }

  /** A frame's dwords as a {@link Recorder} writes them. */
  public static List<String> dwordsOf(FrameBuffer frame) {
    List<String> dwords = new ArrayList<>(List.of(frame.opening().toString()));
    for (int index = 0; index < frame.dataDwords(); index++) {
      dwords.add(String.format("%08X", Dwords.get(frame.bytes(), index)));
    }
    dwords.add(frame.closing().toString());
    return dwords;
  }

  public void matchRate(int periods) {
    periodsPerDword = periods;
  }

  public void send(Primitive primitive) {
    run.setPrimitives(primitive, primitive.sequence().transmitted());
    transmit();
  }

  public void send(FrameBuffer frame) {
    run.setStretch(frame, 0, frame.wireDwords());
    transmit();
  }

  /** Sends a frame with a primitive sequence before one of its dwords. */
  public void send(FrameBuffer frame, int before, Primitive inside) {
    send(frame);
    freeAt = run.timeOf(before);
    send(inside);
    run.setStretch(frame, before, frame.wireDwords() - before);
    transmit();
  }

  public void sendInvalid(int dwords) {
    run.setInvalid(dwords);
    transmit();
  }

  public void idle(int dwords) {
    freeAt = Math.max(freeAt, simulation.now()) + (long) dwords * period();
  }

  /** Lets the next run begin just after a clock tolerance ALIGN. */
  public void idleUntilAlign() {
    long cycle = (long) Run.ALIGN_CYCLE * period();
    freeAt = (Math.max(freeAt, simulation.now()) / cycle + 1) * cycle;
  }

  /** When the last run starts. */
  public long lastStart() {
    return run.start();
  }

  private int period() {
    return Ticks.perDword(phy.logicalRate()) * periodsPerDword;
  }

  private void transmit() {
    run.placeAtOrAfter(Math.max(freeAt, simulation.now()), period());
    phy.transmit(logicalLink, run);
    freeAt = run.end();
  }
}
