package org.sassim.testkit.trace;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.TraceEvent;

/**
 * A SCSI or ATA command, a task management function or an SMP function; or a request, which is what
 * a user asked of an initiator and takes any number of those.
 */
final class Command {
  /** How it ended, and when. */
  record Outcome(boolean good, String text, Duration time) {}

  final int number;
  final Duration start;

  /** The name and the blocks, and the names of the two devices. */
  final String text;

  final String initiator;
  String target;

  /** Such as {@code READ (10)}. */
  String name;

  boolean isRequest;
  boolean isRetry;

  /** The request of a command; or for one that a bridge sends, the command that it relays. */
  @Nullable Command whole;

  @Nullable PortPair nexus;

  /** The first sight of the frame that carries it. */
  @Nullable TraceEvent firstFrame;

  @Nullable Outcome outcome;

  /** Whether the frame that ends it has been seen. */
  boolean answered;

  Command(int number, Duration start, String name, String text, String initiator, String target) {
    this.number = number;
    this.start = start;
    this.name = name;
    this.text = text;
    this.initiator = initiator;
    this.target = target;
  }

  Command root() {
    return whole == null ? this : whole.root();
  }

  /** Whether the trace shows the command leave the device that sent it. */
  boolean isSeenFromItsSource() {
    return firstFrame != null
        && firstFrame.kind() == TraceEvent.Kind.TRANSMITTED
        && firstFrame.device().equals(initiator);
  }

  @Override
  public String toString() {
    return (isRequest ? "request " : "command ") + number + (whole == null ? "" : " of " + whole);
  }
}
