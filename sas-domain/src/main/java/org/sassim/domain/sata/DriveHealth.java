package org.sassim.domain.sata;

import java.util.Collections;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.Medium;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.stp.FisError;

/** What a SATA disk remembers of its life, for SMART. It outlasts the power. */
final class DriveHealth {
  private static final long HOUR = 3_600 * Ticks.SECOND;

  final PhyEventLog phyEvents = new PhyEventLog();
  boolean smartEnabled = true;
  boolean predictsFailure;
  int temperature = 30;
  int powerCycles;
  int reallocated;
  int uncorrectableErrors;
  int interruptedCommands;
  int crcErrors;

  private final Site site;
  private final Medium medium;
  private long earlierTicks;
  private long poweredAt;

  // Most disks never need these, so each is made at its first use.
  private @Nullable NavigableSet<Long> unreadable;
  private @Nullable ErrorLog errors;
  private @Nullable SelfTests selfTests;

  DriveHealth(Site site, Medium medium) {
    this.site = site;
    this.medium = medium;
  }

  void powerOn() {
    powerCycles++;
    poweredAt = site.now();
    phyEvents.clear();
  }

  void powerOff() {
    earlierTicks += site.now() - poweredAt;
    poweredAt = site.now();
  }

  long hours() {
    return (earlierTicks + site.now() - poweredAt) / HOUR;
  }

  void wasReset(boolean hadCommands) {
    interruptedCommands += hadCommands ? 1 : 0;
    if (selfTests != null) {
      selfTests.interrupt();
    }
  }

  void fisFailed(FisError error) {
    crcErrors += error.isDamaged() ? 1 : 0;
    phyEvents.count(error);
  }

  /** ATA8-ACS keeps the errors of faulty commands out of the log. */
  void commandFailed(AtaCommand command, AtaResult result) {
    uncorrectableErrors += result.hasError(AtaResult.UNCORRECTABLE) ? 1 : 0;
    if (result.hasError(AtaResult.INTERFACE_CRC)) {
      phyEvents.count(PhyEventLog.Counter.FAILED_COMMANDS);
    }
    if (result.hasError(AtaResult.UNCORRECTABLE | AtaResult.INTERFACE_CRC)) {
      errors().add(command, result, (site.now() - poweredAt) / Ticks.MILLISECOND, hours());
    }
  }

  /** The first block of a range that cannot be read, if any. The disk knows of it from now on. */
  long scan(long first, long blocks) {
    long bad = medium.firstBadBlock(first, blocks);
    if (bad != Medium.NO_BLOCK) {
      unreadable = unreadable == null ? new TreeSet<>() : unreadable;
      unreadable.add(bad);
    }
    return bad;
  }

  /** The blocks that it has failed to read, and that have not been written since. */
  NavigableSet<Long> pendingBlocks() {
    if (unreadable == null) {
      return Collections.emptyNavigableSet();
    }
    unreadable.removeIf(block -> medium.firstBadBlock(block, 1) == Medium.NO_BLOCK);
    return unreadable;
  }

  /** These blocks are about to be written, and the bad ones among them go to spares. */
  void reallocate(long first, long blocks) {
    long end = first + blocks;
    for (long bad = medium.firstBadBlock(first, blocks);
        bad != Medium.NO_BLOCK;
        bad = medium.firstBadBlock(bad + 1, end - bad - 1)) {
      reallocated++;
      if (unreadable != null) {
        unreadable.remove(bad);
      }
    }
  }

  ErrorLog errors() {
    errors = errors == null ? new ErrorLog() : errors;
    return errors;
  }

  SelfTests selfTests() {
    selfTests = selfTests == null ? new SelfTests(site, this, medium.blocks()) : selfTests;
    return selfTests;
  }

  boolean isTesting() {
    return selfTests != null && selfTests.isRunning();
  }
}
