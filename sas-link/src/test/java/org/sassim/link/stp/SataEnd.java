package org.sassim.link.stp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Simulation;

/** A SATA link layer under a transport layer that takes notes. */
final class SataEnd implements SataPhy.Port, SataLink.Transport {
  final SataLink link;
  final List<byte[]> received = new ArrayList<>();
  final Deque<byte[]> waiting = new ArrayDeque<>();
  SataChannel channel;
  boolean accepts = true;
  boolean canWaitForHost;
  boolean idleReported;
  private final List<String> notes = new ArrayList<>();

  SataEnd(Simulation simulation, SataLink.End end) {
    link = new SataLink(simulation.site(end.name()), end, this);
  }

  /** Bytes that differ from dword to dword. */
  static byte[] fis(int dwords) {
    byte[] fis = new byte[4 * dwords];
    new SplittableRandom(dwords).nextBytes(fis);
    return fis;
  }

  void send(byte[] fis) {
    waiting.add(fis);
    link.wake();
  }

  /** Expects exactly these confirmations since the last call. */
  void wasTold(String... expected) {
    assertThat(notes).containsExactly(expected);
    notes.clear();
  }

  @Override
  public void linkUp(SataChannel started, LinkRate rate) {
    channel = started;
    link.connect(started);
  }

  @Override
  public void linkDown() {
    notes.add(link.disconnect() ? "down, a FIS in doubt" : "down");
  }

  @Override
  public int nextFisLength() {
    return waiting.isEmpty() ? 0 : waiting.getFirst().length;
  }

  @Override
  public void writeFis(byte[] into) {
    byte[] fis = waiting.remove();
    System.arraycopy(fis, 0, into, 0, fis.length);
  }

  @Override
  public void fisTransmitted(boolean accepted) {
    notes.add(accepted ? "delivered" : "not delivered");
  }

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    received.add(Arrays.copyOf(fis, length));
    return accepts;
  }

  @Override
  public void fisDamaged() {
    notes.add("FIS lost");
  }

  @Override
  public void errorReceived() {
    notes.add("R_ERR received");
  }

  @Override
  public void errorTransmitted(boolean damaged) {
    notes.add(damaged ? "R_ERR for damage" : "R_ERR for form");
  }

  @Override
  public boolean canWaitForHost() {
    return canWaitForHost;
  }

  @Override
  public void linkIdle() {
    idleReported = true;
  }
}
