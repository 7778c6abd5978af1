package org.sassim.domain.scsi;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;

/**
 * How fast a SAS or SATA disk reaches its blocks: platters under one actuator, or flash. It is
 * immutable, and is given to the disk's option {@code media}. The presets are typical of disks from
 * 2009 to 2012, and are no particular product.
 */
public sealed interface Media {
  /** A nearline disk: about 75 random reads a second alone, and 130 MB/s at its outer edge. */
  Platters HDD_7200 =
      new Platters(7_200, Duration.ofNanos(800_000), Duration.ofMillis(16), 130e6, 65e6);

  /** An enterprise disk: about 180 random reads a second alone, and 190 MB/s at its outer edge. */
  Platters HDD_15000 =
      new Platters(15_000, Duration.ofNanos(200_000), Duration.ofNanos(6_400_000), 190e6, 120e6);

  /** About 8,500 random reads of 4 KiB a second alone, 70,000 when queued, and 400 MB/s. */
  Flash SSD = new Flash(Duration.ofNanos(100_000), Duration.ofNanos(250_000), 8, 400e6);

  /**
   * Platters under an actuator that serves one command at a time: it seeks, waits for the first
   * block to come round, and then passes over the blocks. Of the 32 oldest commands it takes the
   * one that it can reach first. It reads ahead while it is idle.
   *
   * @param rpm revolutions a minute, from 1,025 to 65,534, which is what a disk can report
   * @param trackToTrack the shortest seek
   * @param fullStroke the longest; between the two, time grows with the root of the distance
   * @param outerRate bytes a second at the first block
   * @param innerRate bytes a second at the last; the rate falls evenly between them
   */
  record Platters(
      int rpm, Duration trackToTrack, Duration fullStroke, double outerRate, double innerRate)
      implements Media {
    /** Refuses figures that no disk can have. */
    public Platters {
      checkArgument(
          rpm > 0x400 && rpm < 0xFFFF, "platters turn at 1,025 to 65,534 rpm, not %s", rpm);
      checkTime("a track-to-track seek", trackToTrack);
      checkTime("a full stroke", fullStroke);
      checkArgument(
          fullStroke.compareTo(trackToTrack) >= 0,
          "a full stroke of %s is shorter than a track-to-track seek of %s",
          fullStroke,
          trackToTrack);
      checkRate(outerRate);
      checkRate(innerRate);
    }

    /** The name of a preset, or else the figures. */
    @Override
    public String toString() {
      if (equals(HDD_7200) || equals(HDD_15000)) {
        return "HDD_" + rpm;
      }
      return "platters of %s rpm, seeks of %s to %s ms, %s to %s MB/s"
          .formatted(
              rpm,
              trackToTrack.toNanos() / 1e6,
              fullStroke.toNanos() / 1e6,
              outerRate / 1e6,
              innerRate / 1e6);
    }
  }

  /**
   * Flash, which serves commands in the order of their arrival, wherever their blocks are.
   *
   * @param readLatency from the start of a read to its first byte
   * @param writeLatency the same for a write
   * @param parallelism how many commands it works on at once, from 1 to 1,024
   * @param rate bytes a second, which those commands share
   */
  record Flash(Duration readLatency, Duration writeLatency, int parallelism, double rate)
      implements Media {
    /** Refuses figures that no disk can have. */
    public Flash {
      checkTime("a read latency", readLatency);
      checkTime("a write latency", writeLatency);
      checkArgument(
          parallelism >= 1 && parallelism <= 1024,
          "flash works on 1 to 1,024 commands at once, not %s",
          parallelism);
      checkRate(rate);
    }

    /** The name of a preset, or else the figures. */
    @Override
    public String toString() {
      return equals(SSD)
          ? "SSD"
          : "flash of %s us a read, %s us a write, %s at once, %s MB/s"
              .formatted(
                  readLatency.toNanos() / 1e3,
                  writeLatency.toNanos() / 1e3,
                  parallelism,
                  rate / 1e6);
    }
  }

  private static void checkTime(String what, Duration time) {
    checkArgument(
        !time.isNegative() && time.compareTo(Duration.ofHours(1)) <= 0,
        "%s is from zero to an hour, not %s",
        what,
        time);
  }

  private static void checkRate(double rate) {
    checkArgument(
        rate >= 1e3 && Double.isFinite(rate),
        "a media rate is in bytes a second, such as 130e6, and at least 1,000, not %s",
        rate);
  }
}
