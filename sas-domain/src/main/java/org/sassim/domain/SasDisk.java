package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.medium.MediumView;
import org.sassim.domain.scsi.Cure;
import org.sassim.domain.scsi.DiskMedium;
import org.sassim.domain.scsi.PowerCondition;
import org.sassim.domain.scsi.ReadyLed;
import org.sassim.domain.scsi.disk.Drive;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.kernel.Ticks;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.scsi.Lun;

/** A disk with two SSP target ports that lead to the same logical units. */
public final class SasDisk extends Disk {
  private static final ImmutableSet<Protocol> PROTOCOLS = ImmutableSet.of(Protocol.SSP);

  /** One port of a disk, which as a target picks the path. */
  public final class Port implements Target {
    private final int index;

    private Port(int index) {
      this.index = index;
    }

    /** The disk that has this port. */
    public SasDisk disk() {
      return SasDisk.this;
    }

    @Override
    public SasAddress sasAddress() {
      return target.ports().get(index).sasAddress();
    }

    /**
     * Fills the receive buffers for a time: no RRDY, and OPEN_REJECT (RETRY) for new connections.
     */
    public void withholdCredit(Duration time) {
      target.ports().get(index).layer().withholdCredit(Ticks.of(time), /* announced= */ false);
      noteFault(
          /* harms= */ true,
          "port %s withholds credit for %s",
          index,
          Ticks.inSeconds(Ticks.of(time)));
    }

    /** Like {@link #withholdCredit}, with CREDIT_BLOCKED if more than 1 ms remains (7.16.4). */
    public void blockCredit(Duration time) {
      target.ports().get(index).layer().withholdCredit(Ticks.of(time), /* announced= */ true);
      noteFault(
          /* harms= */ true,
          "port %s blocks credit for %s",
          index,
          Ticks.inSeconds(Ticks.of(time)));
    }

    @Override
    public String toString() {
      return disk() + " port " + index;
    }
  }

  private final Set<Protocol> initiators;
  private final Set<Protocol> targets;
  private final ScsiTarget target;
  private final Drive drive;
  private final ImmutableList<Port> ports = ImmutableList.of(new Port(0), new Port(1));
  private final ImmutableList<Phy> phys;

  SasDisk(Domain domain, String name, SasDiskOptions options) {
    super(domain, name);
    initiators = options.initiatorsOr(Set.of());
    targets = options.targetsOr(PROTOCOLS);
    target = new ScsiTarget(site(), options.targetOptions());
    drive = new Drive(target, options.startsStopped, this::waitChanged);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int index = 0; index < SasDiskOptions.PORTS; index++) {
      TargetPort port = target.addPort(SasAddress.of(options.address.toLong() + index));
      for (int lane = 0; lane < options.portWidth; lane++) {
        made.add(addPhy(index * options.portWidth + lane, port, options));
      }
    }
    phys = made.build();
    for (int unit = 0; unit < options.logicalUnits; unit++) {
      drive.addUnit(options.medium, options.deviceServer);
    }
  }

  /** Port 0 or 1. */
  public Port port(int index) {
    checkArgument(
        index >= 0 && index < ports.size(), "%s has ports 0 and 1, and no port %s", this, index);
    return ports.get(index);
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  @Override
  public long blocks() {
    return drive.medium(0).blocks();
  }

  @Override
  public int blockSize() {
    return drive.medium(0).blockSize();
  }

  @Override
  public void damageBlock(long block) {
    damageBlock(Lun.ZERO, block);
  }

  /** Makes a block of any logical unit unreadable until it is written. */
  public void damageBlock(Lun lun, long block) {
    medium(lun).damage(block);
    noteFault(/* harms= */ true, "block %s of %s is damaged", block, lun);
  }

  @Override
  public DiskMedium medium() {
    return medium(Lun.ZERO);
  }

  /** The blocks of any logical unit. */
  public DiskMedium medium(Lun lun) {
    return new MediumView(this, drive.medium(checkLun(lun)));
  }

  /** How many logical units it has, numbered from 0. */
  public int logicalUnits() {
    return drive.units();
  }

  /** The power condition of LUN 0. */
  public PowerCondition powerCondition() {
    return powerCondition(Lun.ZERO);
  }

  /** The power condition of any logical unit. */
  public PowerCondition powerCondition(Lun lun) {
    return drive.powerCondition(checkLun(lun));
  }

  /** What the READY LED signal does now. */
  public ReadyLed readyLed() {
    return drive.readyLed();
  }

  @Override
  public void stopAnswering(Cure cure) {
    target.stopAnswering(requireNonNull(cure));
    noteFault(/* harms= */ true, "the disk stops answering (cure: %s)", cure);
  }

  @Override
  public void resumeAnswering() {
    target.resumeAnswering();
    noteFault(/* harms= */ false, "the disk answers again");
  }

  @Override
  public boolean isAnswering() {
    return !target.isFailing();
  }

  /**
   * Leaves room for only so many commands in each task set, as if other hosts had filled it. One
   * more gets TASK SET FULL, or BUSY if its host has none there. {@code Integer.MAX_VALUE} ends
   * that.
   */
  public void setTaskSetLimit(int commands) {
    checkArgument(commands >= 0, "%s cannot have room for %s commands", this, commands);
    target.setTaskSetLimit(commands);
    noteFault(commands < Integer.MAX_VALUE, "a task set has room for %s commands", commands);
  }

  /**
   * Makes the disk predict its own failure, or take that back. It goes on working, and tells hosts
   * in log page 2Fh and as mode page 1Ch asks.
   */
  @Override
  public void setFailurePredicted(boolean predicted) {
    drive.health().forEach(unit -> unit.setFailurePredicted(predicted));
    noteFault(predicted, "the disk predicts %s failure", predicted ? "its" : "no");
  }

  /** What its sensor reads, from 0 to 254; at first 30. Above 60 it warns hosts. */
  @Override
  public void setTemperature(int celsius) {
    checkTemperature(celsius);
    drive.health().forEach(unit -> unit.setTemperature(celsius));
    noteFault(/* harms= */ true, "the temperature is set to %s C", celsius);
  }

  @Override
  List<Medium> media() {
    return IntStream.range(0, drive.units()).mapToObj(drive::medium).toList();
  }

  @Override
  void start() {
    drive.powerOn();
  }

  @Override
  void stop() {
    drive.powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, initiators, targets, /* sata= */ false);
  }

  private Phy addPhy(int identifier, TargetPort port, SasDiskOptions options) {
    IdentifyFrame identity =
        IdentifyFrame.of(
            DeviceType.END_DEVICE,
            initiators,
            targets,
            options.deviceName(),
            port.sasAddress(),
            identifier);
    Phy phy = newPhy(identifier, options.phySettings, port.layer(), options.ofItsAge(identity));
    port.adopt(phy.link());
    return phy;
  }

  private void waitChanged() {
    setAwaitsSpinUp(drive.awaitsSpinup());
  }

  private int checkLun(Lun lun) {
    int number = lun.number().orElse(-1);
    checkArgument(
        number >= 0 && number < drive.units(),
        "%s has no %s; its LUNs are 0 to %s",
        this,
        lun,
        drive.units() - 1);
    return number;
  }
}
