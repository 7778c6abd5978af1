package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.sassim.domain.access.Call;
import org.sassim.domain.sata.DriveSettings;
import org.sassim.domain.sata.IdentifyPage;
import org.sassim.domain.scsi.Media;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.layout.IdentifyWords;
import org.sassim.transport.stp.StpSettings;

/** What can be chosen for a SATA disk as it is added. */
public final class SataDiskOptions {
  private static final long MOST_BLOCKS = (1L << 48) - 1;

  final DriveSettings drive = new DriveSettings();
  boolean portSelector;
  BiFunction<SataDisk, AtaDeviceServer, AtaDeviceServer> deviceServer = (disk, builtIn) -> builtIn;

  final List<Call> calls = new ArrayList<>();

  SataDiskOptions(SasAddress name) {
    drive.worldWideName = name.toLong();
  }

  /** The fastest link rate; by default 6 Gbps. */
  public SataDiskOptions maxRate(LinkRate rate) {
    drive.maxRate = requireNonNull(rate);
    return chose("maxRate", rate);
  }

  /** The name in its IDENTIFY DEVICE data. It is no address: the disk has that of its bridge. */
  public SataDiskOptions worldWideName(long name) {
    checkArgument(name != 0, "the world wide name 0 means \"no name\"");
    drive.worldWideName = name;
    return chose("worldWideName", name);
  }

  /** The texts of IDENTIFY DEVICE: up to 40 and 8 ASCII characters. */
  public SataDiskOptions identity(String model, String firmwareRevision) {
    IdentifyPage.checkIdentity(model, firmwareRevision);
    drive.model = model;
    drive.firmwareRevision = firmwareRevision;
    return chose("identity", model, firmwareRevision);
  }

  /** The serial number: up to 20 ASCII characters. By default it is the name in hex. */
  public SataDiskOptions serialNumber(String number) {
    IdentifyWords.SERIAL_NUMBER.set(new byte[IdentifyWords.BYTES], number);
    drive.serialNumber = number;
    return chose("serialNumber", number);
  }

  /** The bytes of the medium; by default 500 GB. Only what is written takes memory. */
  public SataDiskOptions capacity(long bytes) {
    drive.medium = drive.medium.withCapacity(bytes);
    return chose("capacity", bytes);
  }

  /** A multiple of 4 from 512 to 65,536, such as 4,096. */
  public SataDiskOptions blockSize(int bytes) {
    drive.medium = drive.medium.withBlockSize(bytes);
    return chose("blockSize", bytes);
  }

  /** Platters or flash, such as {@link Media#HDD_7200}. By default the media take no time. */
  public SataDiskOptions media(Media media) {
    drive.medium = drive.medium.withMedia(media);
    return chose("media", media);
  }

  /** A write cache of so many bytes, which is enabled at first and loses its data at power off. */
  public SataDiskOptions writeCache(long bytes) {
    drive.medium = drive.medium.withWriteCache(bytes);
    return chose("writeCache", bytes);
  }

  /** How long each read and write waits for the medium. The waits of several overlap. */
  public SataDiskOptions mediaLatency(Duration time) {
    drive.medium = drive.medium.withLatency(time);
    return chose("mediaLatency", time);
  }

  /**
   * How long the heads take to cross the whole medium; by default no time. With a seek time, queued
   * commands complete in the order of their blocks, and not in that of their arrival. It is the
   * plain alternative to {@link #media}.
   */
  public SataDiskOptions seekTime(Duration time) {
    drive.medium = drive.medium.withSweepTime(time);
    return chose("seekTime", time);
  }

  /** How long the spindle takes to start: at the first link, and when the disk leaves standby. */
  public SataDiskOptions spinUpTime(Duration time) {
    drive.medium = drive.medium.withSpinUpTime(time);
    return chose("spinUpTime", time);
  }

  /** Blocks that give an uncorrectable error until they are written. */
  public SataDiskOptions badBlocks(long... blocks) {
    drive.medium = drive.medium.withBadBlocks(blocks);
    return chose("badBlocks", blocks);
  }

  /** The tags for NCQ, up to the default of 32. With zero the disk has no NCQ. */
  public SataDiskOptions queueDepth(int commands) {
    checkArgument(
        commands >= 0 && commands <= 32, "NCQ has up to 32 tags, or 0 if off, not %s", commands);
    drive.queueDepth = commands;
    return chose("queueDepth", commands);
  }

  /** Makes the disk a slow receiver, which holds its sender to so many bytes a second. */
  public SataDiskOptions receiveRate(long bytesPerSecond) {
    drive.drainPeriod = StpSettings.drainPeriodOf(bytesPerSecond);
    return chose("receiveRate", bytesPerSecond);
  }

  /** Makes the disk wait in standby after power on. Until SET FEATURES spins it up, reads hang. */
  public SataDiskOptions powersUpInStandby() {
    drive.powersUpInStandby = true;
    return chose("powersUpInStandby");
  }

  /** Puts the disk behind a SATA port selector, which gives it two phys. Phy 0 starts as active. */
  public SataDiskOptions portSelector() {
    portSelector = true;
    return chose("portSelector");
  }

  /**
   * Replaces or wraps the ATA device server. At each power on, the factory is handed the server
   * that the disk would otherwise have.
   */
  public SataDiskOptions deviceServer(
      BiFunction<SataDisk, AtaDeviceServer, AtaDeviceServer> factory) {
    deviceServer = ModelFactories.stack(deviceServer, factory);
    return chose("deviceServer", factory);
  }

  void checkConsistent() {
    checkArgument(
        drive.medium.blocks() <= MOST_BLOCKS,
        "ATA has block addresses of 48 bits, which do not reach %s blocks",
        drive.medium.blocks());
  }

  private SataDiskOptions chose(String option, Object... arguments) {
    calls.add(Call.of(option, arguments));
    return this;
  }
}
