package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.medium.MediumView;
import org.sassim.domain.sata.SataDrive;
import org.sassim.domain.scsi.Cure;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.sata.SataDeviceLayer;
import org.sassim.phy.sata.SataDevicePhy;
import org.sassim.phy.sata.SataPortSelector;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.ata.AtaDeviceServer;

/**
 * A SATA disk. It has no SAS address of its own: as a target it supplies that of the STP/SATA
 * bridge, or of the initiator phy, that it is cabled to. Without a cable it supplies its world wide
 * name, to which no route leads.
 */
public final class SataDisk extends Disk {
  private final SataDrive drive;
  private final SasAddress worldWideName;
  private final @Nullable SataPortSelector selector;
  private final ImmutableList<Phy> phys;
  private final Timer comeBack = site().timer("its return to the link", this::comeBack);
  private boolean droppedOut;

  SataDisk(Domain domain, String name, SataDiskOptions options) {
    super(domain, name);
    options.checkConsistent();
    BiFunction<SataDisk, AtaDeviceServer, AtaDeviceServer> model = options.deviceServer;
    LinkRate rate = options.drive.maxRate;
    drive = new SataDrive(site(), options.drive, builtIn -> model.apply(this, builtIn));
    worldWideName = SasAddress.of(options.drive.worldWideName);
    selector = options.portSelector ? new SataPortSelector(site(), rate) : null;
    phys =
        selector == null
            ? ImmutableList.of(addPhy(0, new SataDevicePhy(site().phy(0), rate), rate))
            : ImmutableList.of(
                addPhy(0, selector.hostPhy(0), rate), addPhy(1, selector.hostPhy(1), rate));
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  /** The phy on which the disk can be reached: 0, unless its port selector was switched. */
  public Phy activePhy() {
    return phys.get(selector == null ? 0 : selector.activeHost());
  }

  /** The name in its IDENTIFY DEVICE data, which DISCOVER gives as ATTACHED DEVICE NAME. */
  public SasAddress worldWideName() {
    return worldWideName;
  }

  @Override
  public long blocks() {
    return drive.medium().blocks();
  }

  @Override
  public int blockSize() {
    return drive.medium().blockSize();
  }

  @Override
  public void damageBlock(long block) {
    medium().damage(block);
    noteFault(/* harms= */ true, "block %s is damaged", block);
  }

  @Override
  public DiskMedium medium() {
    return new MediumView(this, drive.medium());
  }

  /** Whether the spindle is up to speed. */
  public boolean isSpinning() {
    return drive.isSpinning();
  }

  /** A fault of real disks: it leaves its link and loses its commands, and is back after a time. */
  public void dropOut(Duration time) {
    long ticks = Ticks.of(time);
    dropOut();
    comeBack.start(ticks);
  }

  /** Like {@link #dropOut(Duration)}, until {@link #comeBack} or the next power on. */
  public void dropOut() {
    checkPowered();
    droppedOut = true;
    noteFault(/* harms= */ true, "the disk drops out");
    comeBack.stop();
    phys.forEach(Phy::disable);
  }

  /** Ends a drop-out, if there is one. */
  public void comeBack() {
    comeBack.stop();
    if (droppedOut) {
      droppedOut = false;
      noteFault(/* harms= */ false, "the disk comes back");
      phys.forEach(Phy::linkReset);
    }
  }

  /** A fault of real disks: the first FIS comes this long after each link reset from now on. */
  public void setFirstFisDelay(Duration delay) {
    drive.setFirstFisDelay(Ticks.of(delay));
    noteFault(!delay.isZero(), "the first FIS takes %s", Ticks.inSeconds(Ticks.of(delay)));
  }

  /**
   * A fault of real disks (G.5): no first FIS follows so many of the next link resets, of which
   * power on is one. Zero ends the fault, and {@code Long.MAX_VALUE} makes it permanent.
   */
  public void withholdFirstFis(long linkResets) {
    checkArgument(linkResets >= 0, "%s cannot be silent after %s link resets", this, linkResets);
    drive.setSilentResets(linkResets);
    noteFault(linkResets > 0, "no first FIS follows the next %s link resets", linkResets);
  }

  /** Makes the disk predict its own failure in SMART, or take that back. It goes on working. */
  @Override
  public void setFailurePredicted(boolean predicted) {
    drive.setFailurePredicted(predicted);
    noteFault(predicted, "the disk predicts %s failure", predicted ? "its" : "no");
  }

  /** What SMART attribute 194 reads, from 0 to 254; at first 30. */
  @Override
  public void setTemperature(int celsius) {
    checkTemperature(celsius);
    drive.setTemperature(celsius);
    noteFault(/* harms= */ true, "the temperature is set to %s C", celsius);
  }

  /** Switches a fault on or off: a spindle that is at rest cannot start, and its commands hang. */
  public void setSpindleStuck(boolean stuck) {
    drive.setSpindleStuck(stuck);
    noteFault(stuck, "the spindle is %s", stuck ? "stuck" : "free");
  }

  @Override
  public void stopAnswering(Cure cure) {
    drive.hang().begin(requireNonNull(cure));
    noteFault(/* harms= */ true, "the disk stops answering (cure: %s)", cure);
  }

  @Override
  public void resumeAnswering() {
    drive.hang().end();
    noteFault(/* harms= */ false, "the disk answers again");
  }

  @Override
  public boolean isAnswering() {
    return !drive.hang().lasts();
  }

  /**
   * A fault of real disks: so many of the next queued commands fail with ABRT, for no lasting
   * reason. Each stops the queue until the NCQ error log is read. Zero ends the fault.
   */
  public void failQueuedCommands(int commands) {
    checkArgument(commands >= 0, "%s cannot fail %s commands", this, commands);
    drive.failQueuedCommands(commands);
    noteFault(commands > 0, "the next %s queued commands will fail", commands);
  }

  @Override
  List<Medium> media() {
    return List.of(drive.medium());
  }

  @Override
  void start() {
    drive.powerOn();
    phys.forEach(phy -> phy.link().powerOn());
  }

  @Override
  void stop() {
    droppedOut = false;
    comeBack.stop();
    phys.forEach(phy -> phy.link().powerOff());
    drive.powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, Set.of(), Set.of(), /* sata= */ true);
  }

  private Phy addPhy(int identifier, SataDevicePhy hardware, LinkRate rate) {
    Site site = site().phy(identifier);
    PhyLink link = drive.addPhy(site, new SataDeviceLayer(site, hardware, rate));
    return new Phy(this, identifier, worldWideName, link, hardware);
  }
}
