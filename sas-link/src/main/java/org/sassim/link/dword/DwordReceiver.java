package org.sassim.link.dword;

import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.Crc;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.wire.CreditCounter;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;
import org.sassim.phy.wire.RunReceiver;

/** Turns the runs of one logical link into primitive sequences and frames. */
public final class DwordReceiver implements RunReceiver {
  /** The most data dwords in a frame of any protocol but STP (7.16.8.7). */
  public static final int LONGEST_FRAME = 263;

  private final Site site;
  private final PhyEvents events;
  private final DwordListener listener;
  private final SequenceDetector sequences = new SequenceDetector();
  private final Crc crc = new Crc();
  private final FrameAssembler addressFrame;
  private final FrameAssembler frame;
  private @Nullable RunQueue inlet;
  private long transmission;
  private CreditCounter creditCounter = CreditCounter.NONE;

  public DwordReceiver(Site site, PhyEvents events, DwordListener listener) {
    this.site = site;
    this.events = events;
    this.listener = listener;
    addressFrame = new FrameAssembler(AddressFrames.DWORDS, crc);
    frame = new FrameAssembler(LONGEST_FRAME, crc);
  }

  /** The {@link Run#transmission} of what the listener is being told of. */
  public long transmission() {
    return transmission;
  }

  /** Names what counts the RRDYs that the listener is told of. */
  public void setCreditCounter(CreditCounter counter) {
    creditCounter = counter;
  }

  @Override
  public CreditCounter creditCounter() {
    return creditCounter;
  }

  /** An SSP connection has begun. Until {@link #discardFrame}, no SOF needs an event. */
  public void expectFramesFrom(@Nullable RunQueue calmInlet) {
    if (calmInlet != null) {
      inlet = calmInlet;
      calmInlet.startFramesLate();
    }
  }

  /** Forgets what was half received. */
  public void reset() {
    sequences.reset();
    addressFrame.close();
    discardFrame();
  }

  /** Forgets an SSP or SMP frame whose EOF has not come, as when its connection ends. */
  public void discardFrame() {
    if (inlet != null) {
      inlet.startFramesOnTime();
    }
    frame.close();
  }

  @Override
  public boolean runBegan(Run run) {
    if (run.kind() == Run.Kind.PRIMITIVES && run.primitive() == Primitive.ERROR) {
      events.count(PhyEventSource.RECEIVED_ERROR, run.dwords());
    }
    if (listener.takesRun(run)) {
      return false;
    }
    transmission = run.transmission();
    switch (run.kind()) {
      case PRIMITIVES -> {
        if (sequences.detects(run)) {
          primitiveDetected(run.primitive());
        }
      }
      case STRETCH -> {
        if (run.firstDword() == 0) {
          primitiveDetected(run.frame().opening());
        }
      }
      case INVALID -> damage();
    }
    return run.kind() == Run.Kind.STRETCH;
  }

  @Override
  public void runEnded(Run stretch, int dwords) {
    FrameBuffer source = stretch.frame();
    if (dwords == source.wireDwords() && frame.mayLeaveIn(source) && !addressFrame.isOpen()) {
      // Nearly every frame comes whole, and then needs no copy.
      frame.close();
      int length = source.dataDwords();
      listener.frameReceived(source.bytes(), length, crc.isGood(source.bytes(), length));
      return;
    }
    int end = stretch.firstDword() + dwords;
    int firstData = Math.max(stretch.firstDword(), 1) - 1;
    int dataDwords = Math.min(end - 1, source.dataDwords()) - firstData;
    if (dataDwords > 0) {
      addressFrame.add(source.bytes(), firstData, dataDwords);
      frame.add(source.bytes(), firstData, dataDwords);
    }
    if (end == source.wireDwords()) {
      primitiveDetected(source.closing());
    }
  }

  private void primitiveDetected(Primitive primitive) {
    switch (primitive) {
      case SOF -> frame.open();
      case EOF -> endFrame();
      case SOAF -> beginAddressFrame();
      case EOAF -> endAddressFrame();
      case ERROR -> damage();
      default -> listener.primitiveReceived(primitive);
    }
  }

  private void endFrame() {
    if (frame.isOpen()) {
      frame.close();
      listener.frameReceived(frame.bytes(), frame.dwords(), frame.isIntact());
    }
  }

  private void beginAddressFrame() {
    if (addressFrame.isOpen()) {
      addressFrameFailed();
    }
    addressFrame.open();
    listener.primitiveReceived(Primitive.SOAF);
  }

  private void endAddressFrame() {
    if (!addressFrame.isOpen()) {
      return;
    }
    addressFrame.close();
    byte[] bytes = addressFrame.bytes();
    if (addressFrame.dwords() != AddressFrames.DWORDS
        || !addressFrame.isIntact()
        || !(AddressFrames.isOpen(bytes) || AddressFrames.isIdentify(bytes))) {
      addressFrameFailed();
      return;
    }
    listener.addressFrameReceived(bytes);
  }

  /** Counts an address frame that is invalid, in itself or at this time. */
  public void addressFrameFailed() {
    events.count(PhyEventSource.RECEIVED_ADDRESS_FRAME_ERROR);
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "discarded an invalid address frame");
  }

  private void damage() {
    if (addressFrame.isOpen()) {
      addressFrame.close();
      addressFrameFailed();
    }
    if (frame.isOpen()) {
      frame.damage();
      listener.frameDamaged();
    }
  }
}
