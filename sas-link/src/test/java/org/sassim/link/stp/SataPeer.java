package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunReceiver;

/** The far end of a SATA link, which obeys a test and writes down each dword that it receives. */
final class SataPeer {
  static final String DATA = "data";

  /** All dwords since {@link #hears}: primitives by name, {@link #DATA} and "invalid". */
  final List<String> dwords = new ArrayList<>();

  /** The data dwords of the last frame. */
  final ByteArrayOutputStream frame = new ByteArrayOutputStream();

  final VirtualPhy near;
  private final Simulation simulation;
  private final VirtualPhy far;
  private final int period;
  private final Run run = new Run();
  private long freeAt;

  /** Brings a link up, with this port at its near end. */
  SataPeer(Simulation simulation, LinkRate rate, SataPhy.Port port) {
    this.simulation = simulation;
    simulation.setLimits(300 * Ticks.SECOND, 100_000); // A livelock then fails at once.
    period = Ticks.perDword(rate);
    far = new VirtualPhy(simulation.site("far"), rate);
    near = SataLinks.end(simulation, rate, port);
    VirtualPhy.join(near, far);
    far.attach(new Listener());
    near.powerOn();
    far.powerOn();
    runFor(2 * Ticks.MICROSECOND);
  }

  /** A frame with a FIS and its CRC. */
  static FrameBuffer frameOf(byte[] fis) {
    FrameBuffer frame =
        new FrameBuffer.Pool().take(Primitive.SATA_SOF, fis.length / 4 + 1, Primitive.SATA_EOF);
    System.arraycopy(fis, 0, frame.bytes(), 0, fis.length);
    SataCrc.append(frame.bytes(), fis.length / 4);
    return frame;
  }

  /** Begins each sequence in turn, without waiting. */
  void send(Primitive... primitives) {
    for (Primitive primitive : primitives) {
      run.setPrimitives(primitive, 2);
      transmit();
    }
  }

  void sendInvalidDword() {
    run.setInvalid(1);
    transmit();
  }

  /** Sends a frame from one dword up to another, where the next run must cut it. SATA_SOF is 0. */
  void send(FrameBuffer frame, int from, int to) {
    run.setStretch(frame, from, frame.wireDwords() - from);
    transmit();
    cutAfter(to - from);
  }

  /** Lets the next run cut the last stretch after so many dwords. */
  void cutAfter(int dwords) {
    freeAt = run.timeOf(dwords);
  }

  /** How many dwords of the last stretch have begun by now. */
  int dwordsSent() {
    return run.dwordsBefore(simulation.now());
  }

  /** Sends the rest of a frame, and SATA_WTRM. */
  void finish(FrameBuffer frame, int from) {
    send(frame, from, frame.wireDwords());
    send(Primitive.SATA_WTRM);
  }

  /**
   * Expects exactly this since the last call, and in the next microsecond. SATA_CONT is left out,
   * and equal dwords in a row count as one.
   */
  void hears(Object... expected) {
    runFor(Ticks.MICROSECOND);
    List<String> heard = new ArrayList<>();
    for (String dword : dwords) {
      if (!dword.equals("SATA_CONT") && !dword.equals(Iterables.getLast(heard, ""))) {
        heard.add(dword);
      }
    }
    assertThat(heard).isEqualTo(Stream.of(expected).map(Object::toString).toList());
    dwords.clear();
  }

  void runFor(long ticks) {
    simulation.runFor(ticks);
  }

  void runForDwords(int dwords) {
    runFor((long) dwords * period);
  }

  /** A counter of the near phy. */
  long count(PhyEventSource source) {
    return near.events().value(source);
  }

  private void transmit() {
    run.placeAtOrAfter(Math.max(freeAt, simulation.now()), period);
    far.transmit(0, run);
    freeAt = run.end();
  }

  private final class Listener implements PhyLayer.Client, RunReceiver {
    @Override
    public void startReceiver() {}

    @Override
    public void ready() {}

    @Override
    public void notReady() {}

    @Override
    public RunReceiver receiver(int logicalLink) {
      return this;
    }

    @Override
    public boolean runBegan(Run received) {
      if (received.kind() != Run.Kind.STRETCH) {
        String name =
            received.kind() == Run.Kind.INVALID ? "invalid" : received.primitive().toString();
        dwords.addAll(Collections.nCopies(received.dwords(), name));
      }
      return received.kind() == Run.Kind.STRETCH;
    }

    @Override
    public void runEnded(Run stretch, int arrived) {
      FrameBuffer source = stretch.frame();
      for (int dword = stretch.firstDword(); dword < stretch.firstDword() + arrived; dword++) {
        if (dword == 0) {
          dwords.add(source.opening().toString());
          frame.reset();
        } else if (dword > source.dataDwords()) {
          dwords.add(source.closing().toString());
        } else {
          dwords.add(DATA);
          frame.write(source.bytes(), 4 * (dword - 1), 4);
        }
      }
    }
  }
}
