package org.sassim.port;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Operation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Submission;

/** What every request to hardware has in common. A subclass can take its frames back. */
public abstract class Submitted<T extends @Nullable Object> extends Operation<T>
    implements Submission<T> {
  private static final Failure FORGOTTEN = Failure.of(Failure.Kind.ABORTED, "its sender forgot it");

  private final Site site;
  private @Nullable TracedCommand traced;

  protected Submitted(Site site, Supplier<String> name) {
    super(site.scheduler(), name);
    this.site = site;
  }

  @Override
  public final void forget() {
    forget(FORGOTTEN);
  }

  @Override
  public final void forget(Failure why) {
    site.simulation().checkCaller();
    if (!isDone()) {
      fail(openReject().map(why::withOpenReject).orElse(why));
      withdraw();
    }
  }

  @Override
  public void fail(Failure cause) {
    site.scheduler().mark(cause.kind());
    super.fail(cause);
    traceEnd(/* good= */ false, cause);
  }

  @Override
  public boolean wasAnswered() {
    return false;
  }

  /** Reports this to watchers as a command. Call it only if {@link TracedCommand#isWanted}. */
  public final void traceStart(String name, String text, TracedCommand.Nexus nexus) {
    traced = TracedCommand.startCommand(site, name, text, nexus);
  }

  /** See {@link TracedCommand#sent}. */
  public final void traceSent(long transmission) {
    if (traced != null) {
      traced.sent(transmission);
    }
  }

  /** Reports the target's answer, if the start was reported. A failure reports itself. */
  public final void traceEnd(boolean good, Object outcome) {
    if (traced != null) {
      traced.end(good, outcome);
      traced = null;
    }
  }

  /** Stops its frames, and frees whatever it holds. */
  protected abstract void withdraw();
}
