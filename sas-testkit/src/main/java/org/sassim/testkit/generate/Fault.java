package org.sassim.testkit.generate;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Domain;
import org.sassim.domain.scsi.Cure;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.fault.Moment;

/**
 * Something that goes wrong in a domain, and mends after a time. Immutable. It names its device, so
 * it fits every domain that is built alike, and its {@code toString} is the Java that makes it.
 */
public final class Fault {
  /** What goes wrong. Later releases may add kinds. */
  public enum Kind {
    /** The cable at the phy is pulled, with all its lanes. */
    UNPLUG,
    /** Nothing that the phy transmits arrives. */
    CUT,
    /** One in 100,000 bits that the phy transmits is wrong. */
    BIT_ERRORS,
    /** All that the phy transmits is garbled. */
    BURST,
    /** The phy starts a link reset sequence. */
    LINK_RESET,
    /** The phy hard resets the attached port. */
    HARD_RESET,
    /** The device has no power. */
    POWER_OFF,
    /** The disk stays attached and stops answering, unless it gets the {@link #curedBy cure}. */
    HANG,
    /** The disk's reads and writes take longer by a {@link #withDelay delay}. */
    SLOW_COMMANDS,
    /** The SAS disk has room for one command. */
    TASK_SET_FULL,
    /** {@link #inBlock A block} of the disk cannot be read, unless it is written first. */
    MEDIUM_ERROR,
    /** The SATA disk fails its next queued command, and so stops its queue. */
    NCQ_ERROR,
    /** The next {@link #hitting victim} that the device sends into the phy's cable is dropped. */
    LOST,
    /** Like {@link #LOST}, but it arrives with a wrong bit. */
    DAMAGED,
    /** The disk is pulled, and after a {@link #withDelay delay} a blank one takes its bay. */
    DISK_REPLACED,
    /** The disk is pulled, and put at a free phy of {@link #to an expander}. */
    DISK_MOVED,
    /** The expander starts anew at once, with its links, its routes and its change counts. */
    EXPANDER_REBOOT,
    /** The expander takes a {@link #withDelay delay} over each SMP request. It may take 1.9 ms. */
    SLOW_SMP,
    /** The expander announces reduced functionality, and 2 s later blocks every request. */
    REDUCED_FUNCTIONALITY,
    /** Another host resets the SAS disk's logical unit, or hard resets the SATA disk's link. */
    FOREIGN_RESET,
    /** Another host takes the affiliation with the SATA disk. */
    FOREIGN_AFFILIATION,
    /** Another host zones the disk's phy away from all hosts. */
    ZONING_CHANGE,
    /** One of the kinds that a scenario has added. See {@link #own}. */
    OWN
  }

  /** A frame or primitive that is lost or damaged. Later releases may add more. */
  public enum Victim {
    /** The address frame that asks for a connection. */
    OPEN,
    /** The address frame that follows a link reset. */
    IDENTIFY,
    /** The SSP frame with a command. */
    COMMAND,
    /** The SSP frame that asks for write data. */
    XFER_RDY,
    /** An SSP frame with read or write data. */
    DATA,
    /** The SSP frame with a status, or with the answer to a task management function. */
    RESPONSE,
    /** The SSP frame with a task management function. */
    TASK,
    /** Any SMP request. */
    SMP_REQUEST,
    /** Any SMP response. */
    SMP_RESPONSE,
    /** The FIS with an ATA command or SRST. */
    REGISTER_FIS_TO_DEVICE,
    /** The FIS with a status or a signature. */
    REGISTER_FIS_TO_HOST,
    /** The FIS that ends queued commands. */
    SET_DEVICE_BITS_FIS,
    /** A FIS with read or write data. */
    DATA_FIS,
    /** The primitive that opens a connection. */
    OPEN_ACCEPT,
    /** The primitive that grants credit for a frame. */
    RRDY,
    /** The primitive that acknowledges a frame. */
    ACK,
    /** The primitive that says that no frame follows. */
    DONE,
    /** The primitive that ends a connection. */
    CLOSE,
    /** A Broadcast of any type. */
    BROADCAST
  }

  private final FaultSpec spec;

  private Fault(FaultSpec spec) {
    checkArgument(
        !spec.at.isNegative() && spec.frames >= 0 && spec.step >= 0,
        "a fault of %s cannot begin in the past",
        spec.device);
    checkArgument(
        spec.length == null || spec.length.toNanos() > 0,
        "a fault of %s must last longer than %s",
        spec.device,
        spec.length);
    this.spec = spec;
  }

  /** A fault that begins when it is injected, and lasts 1 ms. */
  public static Fault of(Kind kind, String device, int phy) {
    checkArgument(kind != Kind.OWN, "a fault of a kind of your own has a name; call Fault.own");
    return new Fault(new FaultSpec(kind, device, phy, ""));
  }

  /** A fault of a kind that the scenario has added by {@code trial.addFault}. */
  public static Fault own(String name, String device) {
    return new Fault(new FaultSpec(Kind.OWN, device, 0, name));
  }

  /** For HANG: the mildest reset that ends it. That is a LOGICAL UNIT RESET or SRST at first. */
  public Fault curedBy(Cure cure) {
    checkKind("cure", Kind.HANG);
    return with(copy -> copy.cure = requireNonNull(cure));
  }

  /** For SLOW_COMMANDS, SLOW_SMP and DISK_REPLACED. It is 1 ms at first. */
  public Fault withDelay(Duration delay) {
    checkKind("delay", Kind.SLOW_COMMANDS, Kind.SLOW_SMP, Kind.DISK_REPLACED);
    checkArgument(!delay.isNegative(), "a fault of %s cannot have a delay of %s", device(), delay);
    return with(copy -> copy.delay = delay);
  }

  /** For MEDIUM_ERROR. It is block 0 at first. */
  public Fault inBlock(long block) {
    checkKind("block", Kind.MEDIUM_ERROR);
    return with(copy -> copy.block = block);
  }

  /** For LOST and DAMAGED: what it waits for while it lasts. That is a RESPONSE frame at first. */
  public Fault hitting(Victim victim) {
    checkKind("victim", Kind.LOST, Kind.DAMAGED);
    return with(copy -> copy.victim = requireNonNull(victim));
  }

  /** For DISK_MOVED: the device at whose last free phy it goes. That is the same one at first. */
  public Fault to(String expander) {
    checkKind("destination", Kind.DISK_MOVED);
    return with(copy -> copy.destination = requireNonNull(expander));
  }

  /** Begins so long after it is injected. */
  public Fault at(Duration time) {
    return with(copy -> copy.at = time);
  }

  /**
   * From its time on, first waits until so many SMP requests of discovery have been transmitted
   * anywhere in the domain, for at most 5 s. Zero waits for neither a scan nor a recovery.
   */
  public Fault inScan(int requests) {
    return waitingFor(Moment.SCAN, requests);
  }

  /**
   * From its time on, first waits until hosts have taken so many steps of recovery, for at most 100
   * s. A step is a task management function, PHY CONTROL, a FIS for SRST, or READ LOG EXT.
   */
  public Fault inRecovery(int steps) {
    return waitingFor(Moment.RECOVERY, steps);
  }

  /**
   * From its time or its step on, first lets so many SSP, SMP and SATA frames pass anywhere in the
   * domain, for at most 200 ms. This puts a fault into the middle of a discovery or a command.
   */
  public Fault afterFrames(int count) {
    return with(copy -> copy.frames = count);
  }

  /** Mends after this time. A reset takes none. */
  public Fault lasting(Duration time) {
    return with(copy -> copy.length = requireNonNull(time));
  }

  /**
   * Stays until {@link #mend}. The explorer calls that once the domain has settled with the fault,
   * and it has checked what the hosts then see.
   *
   * @throws IllegalStateException unless the domain can settle with it: it is an UNPLUG, POWER_OFF,
   *     HANG, MEDIUM_ERROR, DISK_REPLACED, DISK_MOVED or ZONING_CHANGE, or of a kind of your own
   */
  public Fault untilMended() {
    checkState(
        FaultKinds.CAN_STAY.contains(kind()),
        "%s cannot stay until mended; give it a time by lasting()",
        kind());
    return with(copy -> copy.length = null);
  }

  /** What goes wrong. */
  public Kind kind() {
    return spec.kind;
  }

  /** The name of the device. */
  public String device() {
    return spec.device;
  }

  /** The time from its injection until it begins, or begins to wait for its moment. */
  public Duration time() {
    return spec.at;
  }

  /**
   * Schedules the fault. The result comes when it has mended, or has begun if it stays. The domain
   * does not settle before. A fault does nothing if one of its kind is on the device at the time,
   * or it needs a free phy and finds none.
   */
  @CanIgnoreReturnValue
  public Pending<Void> inject(Domain domain) {
    return Injections.of(domain).inject(spec);
  }

  /**
   * Undoes the damage now, if there is any. What takes time is done when the domain has settled.
   */
  public void mend(Domain domain) {
    Injections.of(domain).mend(spec);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fault && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return spec.toString();
  }

  private Fault waitingFor(Moment moment, int step) {
    return with(
        copy -> {
          copy.moment = moment;
          copy.step = step;
        });
  }

  private Fault with(Consumer<FaultSpec> change) {
    FaultSpec copy = spec.copy();
    change.accept(copy);
    return new Fault(copy);
  }

  private void checkKind(String what, Kind... kinds) {
    checkState(
        Arrays.asList(kinds).contains(kind()),
        "%s has no %s; only %s have one",
        kind(),
        what,
        Arrays.toString(kinds));
  }
}
