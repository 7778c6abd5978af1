package org.sassim.link.stp;

import java.util.function.Consumer;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/** Where a {@link SataChannel} puts its runs, each already placed in time. */
interface RunOutlet {
  /** The end of the last run that nothing may cut. */
  long freeAt();

  void transmit(Run run);

  /** A SAS logical link, which the channel shares with SL or XL. */
  record OnSasLink(DwordTransmitter transmitter) implements RunOutlet {
    @Override
    public long freeAt() {
      return transmitter.freeAt();
    }

    @Override
    public void transmit(Run run) {
      transmitter.sendPlaced(run);
    }
  }

  /** A SATA physical link, on which an invalid dword stands for ERROR (7.2.8.1). */
  final class OnSataLink implements RunOutlet {
    private final Consumer<Run> phy;
    private long freeAt;

    OnSataLink(Consumer<Run> phy) {
      this.phy = phy;
    }

    @Override
    public long freeAt() {
      return freeAt;
    }

    @Override
    public void transmit(Run run) {
      if (run.kind() == Run.Kind.PRIMITIVES && run.primitive() == Primitive.ERROR) {
        run.setInvalid(1);
      }
      phy.accept(run);
      freeAt = run.kind() == Run.Kind.STRETCH ? run.start() + run.period() : run.endWithFollowers();
    }
  }
}
