package org.sassim.domain.driver;

import java.time.Duration;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.Protocol;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.discover.process.DiscoverySettings;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.scsi.TlrControl;

/** What the options of an initiator tell its built-in driver. */
public final class DriverSettings {
  public Duration commandTimeout = Duration.ofSeconds(30);

  /** Longer than the I_T nexus loss time, so that an absent target is not taken for a hung one. */
  public Duration taskTimeout = Duration.ofSeconds(5);

  /** The protocols for which the initiator's own ports are targets too. */
  public Set<Protocol> targets = Set.of();

  public int queueDepth = 32;
  public Duration commandOverhead = Duration.ZERO;
  public boolean spreadsOverPaths;
  public TlrControl tlrControl = TlrControl.ENABLE;
  public boolean keepsAffiliations = true;
  public boolean releasesSpinUpHold = true;
  public UnaryOperator<ErrorRecovery> errorRecovery = UnaryOperator.identity();
  public UnaryOperator<AtaRecovery> ataRecovery = UnaryOperator.identity();
  public DiscoverySettings discoverySettings = DiscoverySettings.DEFAULTS;
  public BiFunction<InitiatorContext, Discovery, Discovery> discovery =
      (context, builtIn) -> builtIn;
}
