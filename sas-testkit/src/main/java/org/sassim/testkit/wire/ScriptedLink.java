package org.sassim.testkit.wire;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.EvictingQueue;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Promise;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.phy.sp.SpState;
import org.sassim.phy.wire.Dwords;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/** The link layer of an {@link Exerciser}: it sends what it is given, and notes what it hears. */
final class ScriptedLink {
  static final int LONGEST_RUN = 100_000;

  private static final int MOST_UNREAD = 100_000;
  private static final int LINES_OF_DIALOGUE = 20;

  private final Site site;
  private final PhysicalPhy phy;
  private final PhyLink phyLink;
  private final IdentifyFrame identity;
  private final FrameBuffer.Pool buffers = new FrameBuffer.Pool();
  private final Run run = new Run();
  private final Queue<Heard> heard = EvictingQueue.create(MOST_UNREAD);
  private final Queue<String> dialogue = EvictingQueue.create(LINES_OF_DIALOGUE);
  private final Timer timeout;
  private @Nullable Promise<Void> news;
  private boolean transmitsIdentify = true;
  private long freeAt;

  ScriptedLink(Site site, PhysicalPhy phy, IdentifyFrame identity) {
    this.site = site;
    this.phy = phy;
    this.identity = identity;
    this.timeout = site.timer("what its script expects", this::wake);
    this.phyLink = new PhyLink(site, phy, 0, new Receiver());
  }

  PhyLink phyLink() {
    return phyLink;
  }

  IdentifyFrame identity() {
    return identity;
  }

  void withholdIdentify() {
    transmitsIdentify = false;
  }

  boolean isUp() {
    return phyLink.attached().isPresent() && phy.state() == SpState.SP15;
  }

  LinkRate rate() {
    checkState(isUp(), "the link of %s is down; call awaitLink() first", site.device());
    return phy.logicalRate();
  }

  long now() {
    return site.now();
  }

  long sendingEnds() {
    return Math.max(now(), freeAt);
  }

  Queue<Heard> heard() {
    return heard;
  }

  String dialogue() {
    return " (at "
        + Ticks.format(now())
        + ", seed "
        + site.simulation().seed()
        + ")"
        + dialogue.stream().map(line -> "\n  " + line).collect(joining());
  }

  /** Returns whether a condition, which only an arrival can change, came true by a time. */
  boolean await(BooleanSupplier condition, long deadline) {
    while (!condition.getAsBoolean() && now() < deadline) {
      Promise<Void> promise = site.scheduler().promise(() -> "the script of " + site.device());
      news = promise;
      timeout.startAt(deadline);
      promise.pending().await();
    }
    return condition.getAsBoolean();
  }

  void idle(long ticks) {
    freeAt = sendingEnds() + ticks;
  }

  void sendPrimitives(Primitive primitive, int copies) {
    run.setPrimitives(primitive, copies);
    transmit(
        copies == primitive.sequence().transmitted()
            ? primitive.toString()
            : copies + " x " + primitive);
  }

  void sendFrame(Primitive opening, byte[] content, Primitive closing) {
    FrameBuffer frame = buffers.take(opening, content.length / Integer.BYTES + 1, closing);
    System.arraycopy(content, 0, frame.bytes(), 0, content.length);
    EquipmentFrames.setCrc(frame);
    run.setStretch(frame, 0, frame.wireDwords());
    transmit(EquipmentFrames.describe(opening, content));
    frame.release();
  }

  void sendData(int[] dwords) {
    FrameBuffer frame = buffers.take(Primitive.SOF, dwords.length, Primitive.EOF);
    for (int index = 0; index < dwords.length; index++) {
      Dwords.set(frame.bytes(), index, dwords[index]);
    }
    run.setStretch(frame, 1, dwords.length);
    transmit(dwords.length + " data dwords");
    frame.release();
  }

  void sendInvalid(int dwords) {
    run.setInvalid(dwords);
    transmit(dwords + " invalid dwords");
  }

  private void transmit(String what) {
    run.placeAtOrAfter(sendingEnds(), Ticks.perDword(rate()));
    run.setTransmission(site.simulation().newTransmission());
    dialogue.add(Ticks.format(run.start()) + " -> " + what);
    phy.transmit(0, run);
    freeAt = run.end();
  }

  private void hear(Heard what) {
    heard.add(what);
    dialogue.add(Ticks.format(now()) + " <- " + what);
    wake();
  }

  private void wake() {
    Promise<Void> awaited = news;
    news = null;
    timeout.stop();
    if (awaited != null) {
      awaited.succeed(null);
    }
  }

  private final class Receiver implements PhyLink.Owner, LinkControl {
    @Override
    public IdentifyFrame identity(ResetReason reason) {
      return identity.withReason(reason);
    }

    @Override
    public boolean transmitsIdentify() {
      return transmitsIdentify;
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      return this;
    }

    @Override
    public void linkUp() {
      wake();
    }

    @Override
    public void linkDown() {
      freeAt = 0;
      hear(new Heard(Heard.Kind.LINK_DOWN));
    }

    @Override
    public void hardResetReceived() {
      hear(new Heard(Primitive.HARD_RESET));
    }

    @Override
    public void enable() { // The exerciser has no state to begin.
    }

    @Override
    public void disable() { // Nor any to end.
    }

    @Override
    public void primitiveReceived(Primitive primitive) {
      if (primitive != Primitive.SOAF && primitive.family() != Primitive.Family.ALIGN) {
        hear(new Heard(primitive));
      }
    }

    @Override
    public void addressFrameReceived(byte[] frame) {
      if (AddressFrames.isOpen(frame)) {
        hear(new Heard(Heard.Kind.OPEN, Arrays.copyOf(frame, AddressFrames.BYTES)));
      }
    }

    @Override
    public void frameReceived(byte[] frame, int dwords, boolean intact) {
      hear(
          intact
              ? new Heard(Heard.Kind.FRAME, Arrays.copyOf(frame, (dwords - 1) * Integer.BYTES))
              : new Heard(Heard.Kind.BAD_FRAME));
    }
  }
}
