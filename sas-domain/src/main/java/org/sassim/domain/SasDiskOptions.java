package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.BiFunction;
import org.sassim.domain.medium.MediumSettings;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.Media;
import org.sassim.domain.scsi.target.TargetOptions;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.domain.scsi.target.UnitNames;
import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhySettings;
import org.sassim.transport.scsi.layout.Inquiry;

/** What can be chosen for a SAS disk as it is added. */
public final class SasDiskOptions extends DeviceOptions<SasDiskOptions> {
  static final int PORTS = 2;

  /** The most phys that one parameter of the Protocol-Specific Port log page has room for. */
  private static final int WIDEST_PORT = 4;

  private static final int MOST_UNITS = 16_384;

  MediumSettings medium = MediumSettings.DEFAULT;
  int portWidth = 1;
  int logicalUnits = 1;
  boolean startsStopped;
  BiFunction<LogicalUnit, DeviceServer, DeviceServer> deviceServer = (unit, builtIn) -> builtIn;
  private String vendor = "SASSIM";
  private String product = "SAS DISK";
  private String revision = "0001";
  private UnitNames unitNames = UnitNames.DERIVED;
  private int queueDepth = 128;
  private boolean transportLayerRetries;
  private boolean broadcastAsynchronousEvent;
  private boolean broadcastsOnEveryLink;

  SasDiskOptions(SasAddress address) {
    super(address, PORTS, PhySettings.target());
  }

  /** The bytes of each logical unit; by default 500 GB. Only what is written takes memory. */
  public SasDiskOptions capacity(long bytes) {
    medium = medium.withCapacity(bytes);
    return chose("capacity", bytes);
  }

  /** A multiple of 4 from 512 to 65,536, such as 520 or 4,096. */
  public SasDiskOptions blockSize(int bytes) {
    medium = medium.withBlockSize(bytes);
    return chose("blockSize", bytes);
  }

  /** Platters or flash, such as {@link Media#HDD_7200}. By default the media take no time. */
  public SasDiskOptions media(Media media) {
    medium = medium.withMedia(media);
    return chose("media", media);
  }

  /** A write cache of so many bytes, which is enabled at first and loses its data at power off. */
  public SasDiskOptions writeCache(long bytes) {
    medium = medium.withWriteCache(bytes);
    return chose("writeCache", bytes);
  }

  /** How long each READ and WRITE waits before its first block. The waits of several overlap. */
  public SasDiskOptions mediaLatency(Duration time) {
    medium = medium.withLatency(time);
    return chose("mediaLatency", time);
  }

  /** How long the disk takes to become ready after its NOTIFY (ENABLE SPINUP). */
  public SasDiskOptions spinUpTime(Duration time) {
    medium = medium.withSpinUpTime(time);
    return chose("spinUpTime", time);
  }

  /** Blocks of each logical unit that give MEDIUM ERROR until they are written. */
  public SasDiskOptions badBlocks(long... blocks) {
    medium = medium.withBadBlocks(blocks);
    return chose("badBlocks", blocks);
  }

  /** Makes the disk wait for a START STOP UNIT command after power on (10.2.10.2.2.2). */
  public SasDiskOptions startsStopped() {
    startsStopped = true;
    return chose("startsStopped");
  }

  /** The phys in each of the two ports, from 1 to 4. Port 0 has the lower identifiers. */
  public SasDiskOptions portWidth(int phys) {
    checkArgument(
        phys > 0 && phys <= WIDEST_PORT,
        "a disk's port has 1 to %s phys, not %s",
        WIDEST_PORT,
        phys);
    portWidth = phys;
    return chose("portWidth", phys);
  }

  /** The number of logical units, each with a medium of its own. They are numbered from 0. */
  public SasDiskOptions logicalUnits(int count) {
    checkArgument(
        count > 0 && count <= MOST_UNITS,
        "a disk has 1 to %s logical units, not %s",
        MOST_UNITS,
        count);
    logicalUnits = count;
    return chose("logicalUnits", count);
  }

  /** The commands that each logical unit holds before TASK SET FULL; by default 128. */
  public SasDiskOptions queueDepth(int commands) {
    checkArgument(commands > 0, "a queue holds at least one command, not %s", commands);
    queueDepth = commands;
    return chose("queueDepth", commands);
  }

  /** Sets the TRANSPORT LAYER RETRIES bit in the defaults of mode page 18h. */
  @CanIgnoreReturnValue
  public SasDiskOptions transportLayerRetries() {
    transportLayerRetries = true;
    return chose("transportLayerRetries");
  }

  /** Sets the BROADCAST ASYNCHRONOUS EVENT bit in the defaults of mode page 19h. */
  @CanIgnoreReturnValue
  public SasDiskOptions broadcastAsynchronousEvent() {
    broadcastAsynchronousEvent = true;
    return chose("broadcastAsynchronousEvent");
  }

  /**
   * Like {@link #broadcastAsynchronousEvent}, but a wide port sends the Broadcast on each of its
   * links, as the T10 proposal for it asked. In SAS-2 one link is enough.
   */
  @CanIgnoreReturnValue
  public SasDiskOptions broadcastAsynchronousEventOnEveryLink() {
    broadcastsOnEveryLink = true;
    broadcastAsynchronousEvent = true;
    return chose("broadcastAsynchronousEventOnEveryLink");
  }

  /** The texts of INQUIRY: up to 8, 16 and 4 ASCII characters. */
  public SasDiskOptions identity(String vendor, String product, String revision) {
    Inquiry.checkIdentity(vendor, product, revision);
    this.vendor = vendor;
    this.product = product;
    this.revision = revision;
    return chose("identity", vendor, product, revision);
  }

  /**
   * The name of LUN 0 in VPD page 83h. That of a real disk is the address just below that of its
   * first port. Further logical units get names of 16 bytes that are derived from it.
   */
  public SasDiskOptions logicalUnitName(long name) {
    unitNames = unitNames.withName(name);
    return chose("logicalUnitName", name);
  }

  /** VPD page 80h: up to 64 ASCII characters. Further logical units append their number. */
  public SasDiskOptions serialNumber(String number) {
    unitNames = unitNames.withSerialNumber(number);
    return chose("serialNumber", number);
  }

  /**
   * Replaces or wraps the device server. The factory is called once for each logical unit, with the
   * server that the unit would otherwise have.
   */
  public SasDiskOptions deviceServer(BiFunction<LogicalUnit, DeviceServer, DeviceServer> factory) {
    deviceServer = ModelFactories.stack(deviceServer, TaskServices.handingOver(factory));
    return chose("deviceServer", factory);
  }

  TargetOptions targetOptions() {
    return new TargetOptions(
        deviceName(),
        vendor,
        product,
        revision,
        unitNames,
        queueDepth,
        transportLayerRetries,
        broadcastAsynchronousEvent,
        broadcastsOnEveryLink);
  }

  @Override
  SasDiskOptions self() {
    return this;
  }
}
