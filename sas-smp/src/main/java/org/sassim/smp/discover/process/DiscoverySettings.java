package org.sassim.smp.discover.process;

/**
 * The choices that the library's discover process offers.
 *
 * @param optimizesRouteTables whether it uses the route table optimization of 4.8.3
 * @param disablesLoops whether an initiator disables a link that closes a loop (4.8.2)
 * @param choosesMultiplexing whether an initiator multiplexes its links by 4.7.3
 */
public record DiscoverySettings(
    boolean optimizesRouteTables, boolean disablesLoops, boolean choosesMultiplexing) {
  public static final DiscoverySettings DEFAULTS = new DiscoverySettings(true, true, false);

  public DiscoverySettings withOptimization(boolean enabled) {
    return new DiscoverySettings(enabled, disablesLoops, choosesMultiplexing);
  }

  public DiscoverySettings withLoopsDisabled(boolean disabled) {
    return new DiscoverySettings(optimizesRouteTables, disabled, choosesMultiplexing);
  }

  public DiscoverySettings withMultiplexing() {
    return new DiscoverySettings(optimizesRouteTables, disablesLoops, true);
  }
}
