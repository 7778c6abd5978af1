package org.sassim.phy.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Where a component lives: its simulation, its device and perhaps its phy. */
public final class Site {
  static final int NO_PHY = -1;

  private final Simulation simulation;
  private final String device;
  private final int phy;
  private final String label;

  Site(Simulation simulation, String device, int phy, String label) {
    this.simulation = simulation;
    this.device = device;
    this.phy = phy;
    this.label = label;
  }

  /** The site of one of this device's phys. */
  public Site phy(int identifier) {
    return new Site(simulation, device, identifier, device + " phy " + identifier);
  }

  /** The site of a named part of this one, such as a port or a logical link. */
  public Site part(String name) {
    return new Site(simulation, device, phy, label + " " + name);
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

  /** Reports an event. The detail must be immutable; its text is made only when it is read. */
  public void trace(Layer layer, TraceEvent.Kind kind, Object detail) {
    if (isTracing()) {
      simulation.trace().publish(new Trace.Entry(now(), this, layer, kind, detail));
    }
  }

  OptionalInt phyIdentifier() {
    return phy == NO_PHY ? OptionalInt.empty() : OptionalInt.of(phy);
  }

  @Override
  public String toString() {
    return label;
  }
}
