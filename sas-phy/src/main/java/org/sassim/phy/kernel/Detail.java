package org.sassim.phy.kernel;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sassim.phy.trace.TraceEvent;

/**
 * What an event says beyond its text, for the library's own trace files. Each is immutable, and
 * prints as that text. A SAS address is a {@code long} here.
 */
public sealed interface Detail {
  /** The detail of an event, if it is of this type. */
  static <T extends Detail> Optional<T> of(TraceEvent event, Class<T> type) {
    return event instanceof TraceEntry entry ? entry.detail(type) : Optional.empty();
  }

  /** A text with the names that its SAS addresses had at the time of an event. */
  static String named(TraceEvent event, String text) {
    return event instanceof TraceEntry entry ? entry.decoder().withNames(text) : text;
  }

  /** Something that was done to the domain from outside: a fault, or else the end of one. */
  record Fault(String text, boolean harms) implements Detail {
    @Override
    public String toString() {
      return text;
    }
  }

  /** A change to the cable between some phys of the event's device and those of a peer. */
  record Cabling(Change change, List<Integer> phys, String peer, List<Integer> peerPhys)
      implements Detail {
    /** What was done. */
    public enum Change {
      CONNECTED,
      UNPLUGGED,
      PLUGGED,
      REMOVED
    }

    public boolean harms() {
      return change == Change.UNPLUGGED || change == Change.REMOVED;
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "the %scable to %s phy %d is %s",
          phys.size() == 1 ? "" : "x" + phys.size() + " ",
          peer,
          peerPhys.get(0),
          change == Change.PLUGGED ? "plugged in" : change.name().toLowerCase(Locale.ROOT));
    }
  }

  /** The zone groups of an expander's phys, or what they may do, are not what they were. */
  record Rezoning() implements Detail {
    @Override
    public String toString() {
      return "the zoning has changed";
    }
  }

  /** Why an expander refused the OPEN address frame that came as this transmission. */
  record ZoneViolation(long transmission, Party source, Party destination) implements Detail {
    /** A port, its zone group, and the groups that this one may talk to. */
    public record Party(long address, int group, List<Integer> permitted) {
      @Override
      public String toString() {
        return String.format(
            Locale.ROOT, "%016X (group %d, which may talk to %s)", address, group, permitted);
      }
    }

    @Override
    public String toString() {
      return "zone violation: " + source + " may not open " + destination;
    }
  }

  /** An SSP frame in the transport layer, with the hashed addresses of its header. */
  record SspLine(String text, int source, int destination, int tag) implements Detail {
    @Override
    public String toString() {
      return text;
    }
  }

  /** An SMP frame in the transport layer, to or from a port. */
  record SmpLine(String text, long peer) implements Detail {
    @Override
    public String toString() {
      return text;
    }
  }

  /** A FIS in the transport layer. */
  record FisLine(String text, long transmission) implements Detail {
    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * A step of a command or of a request. Each has all the facts, since a trace may drop the others.
   *
   * @param transmission for {@link Step#SENT}, the FIS
   * @param outcome for the last two steps, how it ended
   */
  record Progress(Step step, TracedCommand.Facts facts, long transmission, String outcome)
      implements Detail {
    /** What has happened. */
    public enum Step {
      STARTED,
      /** It starts, and stands in for an earlier command of its request that failed. */
      RETRIED,
      /** An ATA command goes out. Nothing in its FIS would tell it from another. */
      SENT,
      SUCCEEDED,
      FAILED
    }

    public boolean isEnd() {
      return step == Step.SUCCEEDED || step == Step.FAILED;
    }

    @Override
    public String toString() {
      String what = facts.nexus() == null ? "request " : "command ";
      return what
          + switch (step) {
            case STARTED -> "starts: " + facts;
            case RETRIED -> "is retried: " + facts;
            case SENT -> "goes out: " + facts;
            case SUCCEEDED -> "ends: " + facts + ": " + outcome;
            case FAILED -> "fails: " + facts + ": " + outcome;
          };
    }
  }
}
