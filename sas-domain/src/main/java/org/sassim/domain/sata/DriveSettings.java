package org.sassim.domain.sata;

import org.jspecify.annotations.Nullable;
import org.sassim.domain.medium.MediumSettings;
import org.sassim.phy.LinkRate;

/** What the options of a SATA disk choose. Times are in ticks. */
public final class DriveSettings {
  public MediumSettings medium = MediumSettings.DEFAULT;
  public LinkRate maxRate = LinkRate.G3;
  public long worldWideName;
  public String model = "SASSIM SATA DISK";
  public String firmwareRevision = "0001";
  public @Nullable String serialNumber;
  public int queueDepth = 32;
  public int drainPeriod;
  public boolean powersUpInStandby;
}
