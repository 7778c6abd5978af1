package org.sassim.testkit.benchmark;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sassim.domain.Cable;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;

/** A host, two expanders and a disk on single links, with the disk's first mebibyte written. */
final class Chain {
  static final int BYTES = 1 << 20;

  /** The DATA frames that carry them. */
  static final int FRAMES = BYTES / 1024;

  private final byte[] written = new byte[BYTES];
  private final Initiator host;
  private final Disk disk;

  Chain(Function<Domain, Disk> diskMaker, Consumer<Cable> diskCable) {
    Domain domain = Domain.create();
    host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 4);
    Expander far = domain.addExpander("far", 4);
    disk = diskMaker.apply(domain);
    domain.connect(host, near);
    domain.connect(near, far);
    diskCable.accept(domain.connect(far, disk));
    domain.powerOn();
    domain.settle();
    new SplittableRandom(1).nextBytes(written);
    host.write(disk, 0, written).await();
  }

  static Chain ofSasDisk() {
    return new Chain(domain -> domain.addSasDisk("disk"), cable -> {});
  }

  byte[] read() {
    return host.read(disk, 0, BYTES / disk.blockSize()).await();
  }

  void verify() {
    checkState(Arrays.equals(read(), written), "the benchmark read wrong data");
  }
}
