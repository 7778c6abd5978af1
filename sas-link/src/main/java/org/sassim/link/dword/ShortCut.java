package org.sassim.link.dword;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.wire.DirectLine;
import org.sassim.phy.wire.Onward;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * One direction of an established connection through an expander, whose runs are passed on before
 * they arrive. Each gets the times that {@link DwordTransmitter#forward} would give it then.
 * Whatever else uses the transmitter ends the short cut first.
 */
final class ShortCut implements Onward {
  // What is kept of each run until it arrives: its start on the next link, and how the transmitter
  // stood before.
  private static final int START = 0;
  private static final int FREE_AT = 1;
  private static final int LAG = 2;
  private static final int FORWARDED_UNTIL = 3;
  private static final int ENTRY = 4;

  private final DwordTransmitter transmitter;
  private final PhyEvents outgoingEvents;
  private @Nullable RunQueue source;
  private @Nullable DirectLine line;
  private PhyEvents incomingEvents;

  /** A ring of entries, whose size is a power of two. */
  private long[] log = new long[4 * ENTRY];

  private int first;
  private int length;

  ShortCut(DwordTransmitter transmitter, PhyEvents outgoingEvents) {
    this.transmitter = transmitter;
    this.outgoingEvents = outgoingEvents;
    this.incomingEvents = outgoingEvents;
  }

  void open(RunQueue newSource, PhyEvents sourceEvents, DirectLine newLine) {
    source = newSource;
    incomingEvents = sourceEvents;
    if (line != newLine) {
      line = newLine;
    }
    newSource.openShortCut(this);
  }

  boolean isOpen() {
    return source != null;
  }

  void end() {
    if (source != null) {
      source.endShortCut();
    }
  }

  @Override
  public void passOn(Run run, long arrival) {
    if (length == log.length) {
      grow();
    }
    int entry = (first + length) & (log.length - 1);
    length += ENTRY;
    log[entry + FREE_AT] = transmitter.freeAt;
    log[entry + LAG] = transmitter.forwardingLag;
    log[entry + FORWARDED_UNTIL] = transmitter.forwardedUntil;
    Run placed = transmitter.placeForwarded(run, arrival);
    log[entry + START] = placed.start();
    requireNonNull(line).transmit(placed);
  }

  @Override
  public boolean takesFollowersOf(Run run) {
    return run.period() >= transmitter.linkPeriod
        && run.endWithFollowers() - run.start() <= transmitter.latency();
  }

  @Override
  public void takeBackLast() {
    length -= ENTRY;
    int entry = (first + length) & (log.length - 1);
    transmitter.freeAt = log[entry + FREE_AT];
    transmitter.forwardingLag = log[entry + LAG];
    transmitter.forwardedUntil = log[entry + FORWARDED_UNTIL];
    requireNonNull(line).takeBackFrom(log[entry + START]);
  }

  @Override
  public void arrived(Run run) {
    first = (first + ENTRY) & (log.length - 1);
    length -= ENTRY;
    if (run.kind() == Run.Kind.STRETCH && run.firstDword() == 0) {
      incomingEvents.count(PhyEventSource.RECEIVED_SSP_FRAME);
      outgoingEvents.count(PhyEventSource.TRANSMITTED_SSP_FRAME);
    }
  }

  @Override
  public void ended() {
    source = null;
  }

  private void grow() {
    long[] larger = new long[2 * log.length];
    for (int index = 0; index < length; index++) {
      larger[index] = log[(first + index) & (log.length - 1)];
    }
    log = larger;
    first = 0;
  }
}
