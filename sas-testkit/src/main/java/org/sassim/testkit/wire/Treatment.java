package org.sassim.testkit.wire;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.wire.FrameBuffer;
import org.sassim.phy.wire.Run;

/** A primitive sequence or a frame in the jammer, and what the rules have decided to do to it. */
final class Treatment {
  private final Site site;
  private final Run run;
  private final FrameBuffer.Pool copies;
  private final List<Primitive> before = new ArrayList<>(0);
  private final List<Primitive> after = new ArrayList<>(0);
  private @Nullable FrameBuffer changedFrame;
  private boolean dropped;
  private boolean invalid;
  private long delay;

  Treatment(Site site, Run run, FrameBuffer.Pool copies) {
    this.site = site;
    this.run = run;
    this.copies = copies;
  }

  Site site() {
    return site;
  }

  long start() {
    return run.start();
  }

  boolean isFrame() {
    return run.kind() == Run.Kind.STRETCH;
  }

  Primitive firstPrimitive() {
    return isFrame() ? run.frame().opening() : run.primitive();
  }

  boolean passes(Predicate<byte[]> test) {
    return site.askModel(() -> test.test(contentOf(run.frame())), false);
  }

  void drop() {
    dropped = true;
  }

  void delay(long ticks) {
    delay += ticks;
  }

  void corrupt(SplittableRandom random) {
    if (!isFrame()) {
      invalid = true;
    } else if (run.frame().dataDwords() > 0) {
      changeableFrame().bytes()[random.nextInt(run.frame().dataDwords() * Integer.BYTES)] ^=
          (byte) (1 << random.nextInt(Byte.SIZE));
    }
  }

  void rewrite(Consumer<byte[]> change) {
    FrameBuffer frame = changeableFrame();
    byte[] content = contentOf(frame);
    byte[] changed =
        site.askModel(
            () -> {
              byte[] copy = content.clone();
              change.accept(copy);
              return copy;
            },
            content);
    System.arraycopy(changed, 0, frame.bytes(), 0, content.length);
    if (frame.dataDwords() > 0) {
      EquipmentFrames.setCrc(frame);
    }
  }

  List<Primitive> before() {
    return before;
  }

  List<Primitive> after() {
    return after;
  }

  boolean isDropped() {
    return dropped;
  }

  /** Whether the first dword of a primitive sequence is to be invalid. */
  boolean isInvalid() {
    return invalid;
  }

  long delay() {
    return delay;
  }

  /** The frame to send instead, which the caller must release. */
  @Nullable FrameBuffer changedFrame() {
    return changedFrame;
  }

  /** Others still hold the original, so changes go to a copy. */
  private FrameBuffer changeableFrame() {
    if (changedFrame == null) {
      FrameBuffer original = run.frame();
      changedFrame = copies.take(original.opening(), original.dataDwords(), original.closing());
      System.arraycopy(
          original.bytes(), 0, changedFrame.bytes(), 0, original.dataDwords() * Integer.BYTES);
    }
    return changedFrame;
  }

  private static byte[] contentOf(FrameBuffer frame) {
    return Arrays.copyOf(frame.bytes(), Math.max(0, frame.dataDwords() - 1) * Integer.BYTES);
  }

  @Override
  public String toString() {
    return isFrame()
        ? EquipmentFrames.describe(run.frame().opening(), contentOf(run.frame()))
        : run.primitive().toString();
  }
}
