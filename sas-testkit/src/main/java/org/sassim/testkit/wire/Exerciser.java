package org.sassim.testkit.wire;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.domain.Target;
import org.sassim.domain.access.DomainAccess;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;

/**
 * A scripted phy, which sends any dwords, legal or not, and expects replies. It runs the phy reset
 * sequence and identifies itself; after that it does only what it is told.
 *
 * <pre>{@code
 * Exerciser probe = Exerciser.add(domain, "probe");
 * domain.connect(probe.phy(), disk.phy(0));
 * domain.powerOn();
 * probe.awaitLink();
 * probe.sendOpen(Protocol.SSP, disk).expect(Primitive.OPEN_ACCEPT, Primitive.RRDY_NORMAL);
 * }</pre>
 *
 * <p>Sending queues dwords and takes no time. Expecting runs the simulation, as {@code await()}
 * does, and throws an {@link AssertionError} that shows the dialogue so far.
 */
public final class Exerciser {
  /** Twice the longest timeout of the link layer, so that what a timeout causes is still seen. */
  private static final Duration USUAL_PATIENCE = Duration.ofMillis(2);

  /** Time for a hot-plug retry and for every setting to fail its training. */
  private static final long LINK_PATIENCE = Ticks.SECOND;

  private final Device device;
  private final ScriptedLink link;
  private long patience = Ticks.of(USUAL_PATIENCE);
  private Set<Primitive.Family> ignored =
      Sets.immutableEnumSet(
          Primitive.Family.AIP, Primitive.Family.BROADCAST, Primitive.Family.NOTIFY);

  private Exerciser(Device device, ScriptedLink link) {
    this.device = device;
    this.link = link;
  }

  /**
   * Adds an exerciser to a domain. It has one 6 Gbps phy, and power of its own.
   *
   * @param protocols those for which its IDENTIFY address frame claims an initiator and a target
   *     port. With none, no discovery tries to talk to it.
   */
  public static Exerciser add(Domain domain, String name, Protocol... protocols) {
    List<ScriptedLink> made = new ArrayList<>();
    Device device =
        DomainAccess.get()
            .addEquipment(
                domain,
                name,
                Sets.immutableEnumSet(Arrays.asList(protocols)),
                PhySettings.initiator(),
                (site, phy, identity) -> {
                  made.add(new ScriptedLink(site, phy, identity));
                  return made.get(0).phyLink();
                });
    return new Exerciser(device, made.get(0));
  }

  /** The exerciser as a device, with its address and its power switch. */
  public Device device() {
    return device;
  }

  /** The phy, to be cabled, reset or limited in rate. */
  public Phy phy() {
    return device.phy(0);
  }

  /** Leaves the IDENTIFY address frame to the script, from the next phy reset sequence on. */
  @CanIgnoreReturnValue
  public Exerciser withholdIdentify() {
    link.withholdIdentify();
    return this;
  }

  /** The IDENTIFY address frame that the exerciser would send, without its CRC. */
  public byte[] identifyFrame() {
    return link.identity().encode();
  }

  /**
   * An OPEN address frame from the exerciser, as an initiator and at the link rate, without its
   * CRC.
   */
  public byte[] openFrame(Protocol protocol, Target destination) {
    return OpenFrame.of(true, protocol, link.rate(), destination.sasAddress(), device.sasAddress())
        .encode();
  }

  /** Sets how long each expectation waits; at first 2 ms. */
  @CanIgnoreReturnValue
  public Exerciser setPatience(Duration time) {
    patience = Ticks.of(time);
    return this;
  }

  /**
   * Sets the primitives that expectations pass over, unless they ask for them; at first AIP,
   * BROADCAST and NOTIFY.
   */
  @CanIgnoreReturnValue
  public Exerciser setIgnored(Primitive.Family... families) {
    ignored = Sets.immutableEnumSet(Arrays.asList(families));
    return this;
  }

  /**
   * Runs until the link is up and the attached phy has identified itself, and forgets all that was
   * heard before.
   */
  @CanIgnoreReturnValue
  public Exerciser awaitLink() {
    if (!link.await(link::isUp, link.now() + LINK_PATIENCE)) {
      throw failure(
          "its link to come up",
          "it is " + phy().physicalRate() + " after 1 s; are both ends cabled and powered");
    }
    link.heard().clear();
    return this;
  }

  /** Sends a whole sequence of each primitive. */
  @CanIgnoreReturnValue
  public Exerciser send(Primitive... primitives) {
    for (Primitive primitive : primitives) {
      send(primitive, primitive.sequence().transmitted());
    }
    return this;
  }

  /** Sends any number of copies of a primitive, such as too few. */
  @CanIgnoreReturnValue
  public Exerciser send(Primitive primitive, int copies) {
    link.sendPrimitives(requireNonNull(primitive), checkCount(copies));
    return this;
  }

  /** Sends {@link #openFrame}. */
  @CanIgnoreReturnValue
  public Exerciser sendOpen(Protocol protocol, Target destination) {
    return sendAddressFrame(openFrame(protocol, destination));
  }

  /** Sends SOAF, any whole dwords, their CRC and EOAF. */
  @CanIgnoreReturnValue
  public Exerciser sendAddressFrame(byte[] frame) {
    link.sendFrame(Primitive.SOAF, checkDwords(frame), Primitive.EOAF);
    return this;
  }

  /** Sends SOF, any whole dwords, their CRC and EOF. */
  @CanIgnoreReturnValue
  public Exerciser sendFrame(byte[] frame) {
    link.sendFrame(Primitive.SOF, checkDwords(frame), Primitive.EOF);
    return this;
  }

  /** Sends SATA_SOF, any whole dwords, their SATA CRC and SATA_EOF, with no handshake. */
  @CanIgnoreReturnValue
  public Exerciser sendFis(byte[] fis) {
    link.sendFrame(Primitive.SATA_SOF, checkDwords(fis), Primitive.SATA_EOF);
    return this;
  }

  /** Sends data dwords as they are. Between an SOF and an EOF they make a frame with any CRC. */
  @CanIgnoreReturnValue
  public Exerciser sendDwords(int... dwords) {
    checkCount(dwords.length);
    link.sendData(dwords);
    return this;
  }

  /** Sends dwords that do not decode. Four in a row lose dword synchronization. */
  @CanIgnoreReturnValue
  public Exerciser sendInvalid(int dwords) {
    link.sendInvalid(checkCount(dwords));
    return this;
  }

  /** Leaves idle dwords before whatever is sent next. */
  @CanIgnoreReturnValue
  public Exerciser idle(Duration time) {
    link.idle(Ticks.of(time));
    return this;
  }

  /** Expects these primitive sequences next, in this order. */
  @CanIgnoreReturnValue
  public Exerciser expect(Primitive... primitives) {
    for (Primitive primitive : primitives) {
      expect(primitive.toString(), heard -> heard.primitive() == primitive);
    }
    return this;
  }

  /** Expects any version of a primitive next, and returns it. */
  @CanIgnoreReturnValue
  public Primitive expect(Primitive.Family family) {
    return requireNonNull(
        expect(
                family.name(),
                heard -> heard.primitive() != null && heard.primitive().family() == family)
            .primitive());
  }

  /** Expects an OPEN address frame next, and returns it without its CRC. */
  @CanIgnoreReturnValue
  public byte[] expectOpen() {
    return expect("OPEN", heard -> heard.kind() == Heard.Kind.OPEN).bytes();
  }

  /** Expects an SSP or SMP frame with a good CRC next, and returns it without its CRC. */
  @CanIgnoreReturnValue
  public byte[] expectFrame() {
    return expect("a frame", heard -> heard.kind() == Heard.Kind.FRAME).bytes();
  }

  /** Expects the link to go down next, as when the attached phy resets it. */
  @CanIgnoreReturnValue
  public Exerciser expectLinkDown() {
    expect("the link to go down", heard -> heard.kind() == Heard.Kind.LINK_DOWN);
    return this;
  }

  /** Runs for a time, and expects nothing but ignored primitives. */
  @CanIgnoreReturnValue
  public Exerciser expectSilence(Duration time) {
    Heard heard = next(anything -> false, link.now() + Ticks.of(time));
    if (heard != null) {
      throw failure("silence for " + time, "got " + heard);
    }
    return this;
  }

  @Override
  public String toString() {
    return device.toString();
  }

  private Heard expect(String what, Predicate<Heard> wanted) {
    Heard heard = next(wanted, link.sendingEnds() + patience);
    if (heard == null) {
      throw failure(what, "nothing came within " + Ticks.toDuration(patience));
    }
    if (!wanted.test(heard)) {
      throw failure(what, "got " + heard);
    }
    return heard;
  }

  private @Nullable Heard next(Predicate<Heard> wanted, long deadline) {
    while (link.await(() -> !link.heard().isEmpty(), deadline)) {
      Heard heard = link.heard().remove();
      if (wanted.test(heard)
          || heard.primitive() == null
          || !ignored.contains(heard.primitive().family())) {
        return heard;
      }
    }
    return null;
  }

  private AssertionError failure(String expected, String actual) {
    return new AssertionError(this + " expected " + expected + ", but " + actual + link.dialogue());
  }

  private int checkCount(int dwords) {
    checkArgument(
        dwords > 0 && dwords <= ScriptedLink.LONGEST_RUN,
        "%s sends 1 to %s dwords at a time, not %s",
        this,
        ScriptedLink.LONGEST_RUN,
        dwords);
    return dwords;
  }

  private byte[] checkDwords(byte[] frame) {
    checkArgument(
        frame.length % Integer.BYTES == 0,
        "%s can send only whole dwords, and %s bytes are not; add fill bytes",
        this,
        frame.length);
    checkCount(frame.length / Integer.BYTES + 1);
    return frame;
  }
}
