package org.sassim.smp.discover.process;

/**
 * The choices that the library's discover process offers.
 *
 * @param optimizesRouteTables whether it uses the route table optimization of 4.8.3
 * @param disablesLoops whether an initiator disables a link that closes a loop (4.8.2)
 */
public record DiscoverySettings(boolean optimizesRouteTables, boolean disablesLoops) {
  public static final DiscoverySettings DEFAULTS = new DiscoverySettings(true, true);

  public DiscoverySettings withOptimization(boolean enabled) {
    return new DiscoverySettings(enabled, disablesLoops);
  }

  public DiscoverySettings withLoopsDisabled(boolean disabled) {
    return new DiscoverySettings(optimizesRouteTables, disabled);
  }
}
