package org.sassim.smp.layout;

import java.time.Duration;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** CONFIGURE GENERAL (10.4.3.18). */
public final class ConfigureGeneral {
  private static final Layout REQUEST =
      SmpFrame.layout("CONFIGURE GENERAL", 20, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT);
  public static final Flag UPDATE_STP_REJECT_TO_OPEN_LIMIT =
      REQUEST.bit("UPDATE STP REJECT TO OPEN LIMIT", 8, 4);
  public static final Flag UPDATE_INITIAL_TIME_TO_REDUCED_FUNCTIONALITY =
      REQUEST.bit("UPDATE INITIAL TIME TO REDUCED FUNCTIONALITY", 8, 3);
  public static final Flag UPDATE_STP_SMP_I_T_NEXUS_LOSS_TIME =
      REQUEST.bit("UPDATE STP SMP I_T NEXUS LOSS TIME", 8, 2);
  public static final Flag UPDATE_STP_MAXIMUM_CONNECT_TIME_LIMIT =
      REQUEST.bit("UPDATE STP MAXIMUM CONNECT TIME LIMIT", 8, 1);
  public static final Flag UPDATE_STP_BUS_INACTIVITY_TIME_LIMIT =
      REQUEST.bit("UPDATE STP BUS INACTIVITY TIME LIMIT", 8, 0);
  public static final TimeField STP_BUS_INACTIVITY_TIME_LIMIT =
      new TimeField(
          REQUEST.bytes("STP BUS INACTIVITY TIME LIMIT", 10, 11), Duration.ofNanos(100_000));
  public static final TimeField STP_MAXIMUM_CONNECT_TIME_LIMIT =
      new TimeField(
          REQUEST.bytes("STP MAXIMUM CONNECT TIME LIMIT", 12, 13), Duration.ofNanos(100_000));
  public static final TimeField STP_SMP_I_T_NEXUS_LOSS_TIME =
      new TimeField(REQUEST.bytes("STP SMP I_T NEXUS LOSS TIME", 14, 15), Duration.ofMillis(1));
  public static final TimeField INITIAL_TIME_TO_REDUCED_FUNCTIONALITY =
      new TimeField(
          REQUEST.oneByte("INITIAL TIME TO REDUCED FUNCTIONALITY", 16), Duration.ofMillis(100));
  public static final TimeField STP_REJECT_TO_OPEN_LIMIT =
      new TimeField(REQUEST.bytes("STP REJECT TO OPEN LIMIT", 18, 19), Duration.ofNanos(10_000));

  public static final FunctionFormat FORMAT = new FunctionFormat(0x80, REQUEST);

  private ConfigureGeneral() {}
}
