package org.sassim.testkit.generate;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.scsi.Cure;
import org.sassim.testkit.fault.Moment;
import org.sassim.testkit.fault.Stage;
import org.sassim.testkit.support.JavaText;

/** The values of a {@link Fault}. They change only while a new fault is being made. */
final class FaultSpec {
  final Fault.Kind kind;
  final String device;
  final int phy;

  /** That of a kind which a scenario added, and else empty. */
  final String name;

  Duration at = Duration.ZERO;
  Moment moment = Moment.SCAN;

  /** The step of the moment for which it waits, or zero. */
  int step;

  int frames;

  /** Null for a fault that stays until it is mended. */
  @Nullable Duration length = Duration.ofMillis(1);

  Cure cure = Cure.LOGICAL_UNIT_RESET;
  Duration delay = Duration.ofMillis(1);
  long block;
  Fault.Victim victim = Fault.Victim.RESPONSE;

  /** The expander to which a disk moves; empty for its own. */
  String destination = "";

  FaultSpec(Fault.Kind kind, String device, int phy, String name) {
    this.kind = requireNonNull(kind);
    this.device = requireNonNull(device);
    this.phy = phy;
    this.name = requireNonNull(name);
  }

  FaultSpec copy() {
    FaultSpec copy = new FaultSpec(kind, device, phy, name);
    copy.at = at;
    copy.moment = moment;
    copy.step = step;
    copy.frames = frames;
    copy.length = length;
    copy.cure = cure;
    copy.delay = delay;
    copy.block = block;
    copy.victim = victim;
    copy.destination = destination;
    return copy;
  }

  /** The kind, or which of those that a scenario added. */
  Object label() {
    return kind == Fault.Kind.OWN ? new Stage.OwnKind(name, device) : kind;
  }

  /** Whether it is a fault of a link or of power, and its time alone says when it is ready. */
  boolean isPlain() {
    return FaultKinds.OF_LINKS_AND_POWER.contains(kind) && step == 0;
  }

  /** The Java that makes it. */
  @Override
  public String toString() {
    return (kind == Fault.Kind.OWN
            ? "Fault.own(%s, %s)".formatted(JavaText.of(name), JavaText.of(device))
            : "Fault.of(Fault.Kind.%s, %s, %s)".formatted(kind, JavaText.of(device), phy))
        + detail()
        + (at.isZero() ? "" : ".at(" + JavaText.of(at) + ")")
        + (step == 0 ? "" : (moment == Moment.SCAN ? ".inScan(" : ".inRecovery(") + step + ")")
        + (frames == 0 ? "" : ".afterFrames(" + frames + ")")
        + (FaultKinds.INSTANT.contains(kind)
            ? ""
            : length == null ? ".untilMended()" : ".lasting(" + JavaText.of(length) + ")");
  }

  private String detail() {
    return switch (kind) {
      case HANG -> ".curedBy(Cure." + cure.name() + ")";
      case SLOW_COMMANDS, SLOW_SMP, DISK_REPLACED -> ".withDelay(" + JavaText.of(delay) + ")";
      case MEDIUM_ERROR -> ".inBlock(" + JavaText.literal(block) + ")";
      case LOST, DAMAGED -> ".hitting(Fault.Victim." + victim + ")";
      case DISK_MOVED -> destination.isEmpty() ? "" : ".to(" + JavaText.of(destination) + ")";
      default -> "";
    };
  }
}
