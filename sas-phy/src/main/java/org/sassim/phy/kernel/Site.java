package org.sassim.phy.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Where a component lives: its simulation, its device and perhaps its phy. */
public final class Site {
  private static final int NO_PHY = -1;

  private final Simulation simulation;
  private final String device;
  private final int phy;
  private final int logicalLink;
  private final boolean part;
  private final String label;
  private final Site root;
  private @Nullable DeviceScheduler scheduler;
  private @Nullable Backlog backlog;

  Site(Simulation simulation, String device) {
    this.simulation = simulation;
    this.device = device;
    this.phy = NO_PHY;
    this.logicalLink = 0;
    this.part = false;
    this.label = device;
    this.root = this;
  }

  private Site(Site root, int phy, int logicalLink, boolean part, String label) {
    this.logicalLink = logicalLink;
    this.part = part;
    this.simulation = root.simulation;
    this.device = root.device;
    this.root = root;
    this.phy = phy;
    this.label = label;
  }

  /** The site of one of this device's phys. */
  public Site phy(int identifier) {
    return new Site(root, identifier, 0, part, device + " phy " + identifier);
  }

  /** The site of a named part of this one, such as a port. */
  public Site part(String name) {
    return new Site(root, phy, logicalLink, true, label + " " + name);
  }

  /** The site of one of this phy's logical phys. The first shares the phy's. */
  public Site logicalLink(int number) {
    return number == 0 ? this : new Site(root, phy, number, part, label + " link " + number);
  }

  /** Whether this site is, or lies in, a {@link #part}. */
  public boolean isPart() {
    return part;
  }

  public Simulation simulation() {
    return simulation;
  }

  public String device() {
    return device;
  }

  public long now() {
    return simulation.now();
  }

  /** A stopped timer. The name completes "waits for" in the report of a stuck domain. */
  public Timer timer(String name, Runnable action) {
    return new Timer(simulation, this, name, action);
  }

  /** A timer for what arrives on a wire. It has a fixed place among simultaneous events. */
  public Timer arrivalTimer(String name, Runnable action) {
    Timer timer = timer(name, action);
    timer.order = simulation.newArrivalOrder();
    timer.hasFixedOrder = true;
    return timer;
  }

  /** The time of the device's models. */
  public DeviceScheduler scheduler() {
    if (root.scheduler == null) {
      root.scheduler = new DeviceScheduler(root);
    }
    return root.scheduler;
  }

  /** What analyzers have yet to see of the device. */
  public Backlog backlog() {
    if (root.backlog == null) {
      root.backlog = new Backlog(simulation);
    }
    return root.backlog;
  }

  /** Calls a model, so that what it throws surfaces with device, time and seed. */
  public <T extends @Nullable Object> T callModel(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException | AssertionError thrown) {
      throw modelFailed(thrown);
    }
  }

  /** Like {@link #callModel}, for a call without a result. */
  public void runModel(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException | AssertionError thrown) {
      throw modelFailed(thrown);
    }
  }

  /** Runs a model as soon as the present event is over, and so outside every state machine. */
  public void runModelLater(Runnable call) {
    simulation.models().later(new Turn(this, call, Turn.Occasion.ANY));
  }

  /**
   * Asks a model a question on which a state machine cannot wait. If it throws, the machine goes on
   * with the fallback, and the exception comes out once the event is over.
   */
  public <T> T askModel(Supplier<T> question, T fallback) {
    try {
      return callModel(question);
    } catch (ModelException thrown) {
      throwLater(thrown);
      return fallback;
    }
  }

  void throwLater(ModelException thrown) {
    runModelLater(
        () -> {
          throw thrown;
        });
  }

  private ModelException modelFailed(Throwable thrown) {
    return simulation.modelFailed("a model or callback of " + this, thrown);
  }

  /** A random stream that depends only on the seed, this site's name and the purpose. */
  public SplittableRandom newRandom(String purpose) {
    return new SplittableRandom(
        Hashing.murmur3_128()
            .newHasher()
            .putLong(simulation.seed())
            .putLong(fingerprint())
            .putString(purpose, UTF_8)
            .hash()
            .asLong());
  }

  /** A hash of this site's name, the same in every run. */
  public long fingerprint() {
    return Hashing.farmHashFingerprint64().hashString(label, UTF_8).asLong();
  }

  /** Whether anyone watches. Ask before building a detail for {@link #trace}. */
  public boolean isTracing() {
    return simulation.trace().isWatched();
  }

  /** Whether anyone watches this kind of event in this layer. */
  public boolean isTracing(Layer layer, TraceEvent.Kind kind) {
    return simulation.trace().isWatched(layer, kind);
  }

  /** Reports dwords that crossed a wire: a primitive, a frame, or else invalid ones. */
  public void traceDwords(
      TraceEvent.Kind direction,
      Object detail,
      int dwords,
      long transmission,
      long start,
      long end) {
    TracePublisher trace = simulation.trace();
    trace.publish(
        new TraceEntry(
            start,
            end,
            this,
            Layer.LINK,
            direction,
            detail,
            dwords,
            transmission,
            trace.decoder()));
  }

  /** Reports an event. The detail must be immutable; its text is made only when it is read. */
  public void trace(Layer layer, TraceEvent.Kind kind, Object detail) {
    if (isTracing(layer, kind)) {
      TracePublisher trace = simulation.trace();
      trace.publish(new TraceEntry(now(), now(), this, layer, kind, detail, 0, 0, trace.decoder()));
    }
  }

  public int logicalLinkNumber() {
    return logicalLink;
  }

  public OptionalInt phyIdentifier() {
    return phy == NO_PHY ? OptionalInt.empty() : OptionalInt.of(phy);
  }

  @Override
  public String toString() {
    return label;
  }
}
