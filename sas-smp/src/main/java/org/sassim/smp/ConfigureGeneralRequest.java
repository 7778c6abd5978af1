package org.sassim.smp;

import java.time.Duration;
import org.sassim.link.layout.Flag;
import org.sassim.smp.layout.ConfigureGeneral;
import org.sassim.smp.layout.TimeField;

/**
 * CONFIGURE GENERAL (10.4.3.18). Settings that are not given stay as they are. Times are rounded up
 * to the unit of their field.
 */
public final class ConfigureGeneralRequest extends SmpRequest<SmpResponse> {
  ConfigureGeneralRequest(byte[] frame) {
    super(
        ConfigureGeneral.FORMAT,
        frame,
        response -> new SmpResponse(ConfigureGeneral.FORMAT, response));
  }

  /** In steps of 100 microseconds; zero means no limit. */
  public ConfigureGeneralRequest stpBusInactivityTimeLimit(Duration limit) {
    return with(
        ConfigureGeneral.UPDATE_STP_BUS_INACTIVITY_TIME_LIMIT,
        ConfigureGeneral.STP_BUS_INACTIVITY_TIME_LIMIT,
        limit);
  }

  /** In steps of 100 microseconds; zero means no limit. */
  public ConfigureGeneralRequest stpMaximumConnectTimeLimit(Duration limit) {
    return with(
        ConfigureGeneral.UPDATE_STP_MAXIMUM_CONNECT_TIME_LIMIT,
        ConfigureGeneral.STP_MAXIMUM_CONNECT_TIME_LIMIT,
        limit);
  }

  /** In steps of a millisecond; zero means the vendor's choice, and 65,535 ms never. */
  public ConfigureGeneralRequest stpSmpNexusLossTime(Duration time) {
    return with(
        ConfigureGeneral.UPDATE_STP_SMP_I_T_NEXUS_LOSS_TIME,
        ConfigureGeneral.STP_SMP_I_T_NEXUS_LOSS_TIME,
        time);
  }

  /** In steps of 100 milliseconds. */
  public ConfigureGeneralRequest initialTimeToReducedFunctionality(Duration time) {
    return with(
        ConfigureGeneral.UPDATE_INITIAL_TIME_TO_REDUCED_FUNCTIONALITY,
        ConfigureGeneral.INITIAL_TIME_TO_REDUCED_FUNCTIONALITY,
        time);
  }

  /** In steps of 10 microseconds; zero means the vendor's choice. */
  public ConfigureGeneralRequest stpRejectToOpenLimit(Duration limit) {
    return with(
        ConfigureGeneral.UPDATE_STP_REJECT_TO_OPEN_LIMIT,
        ConfigureGeneral.STP_REJECT_TO_OPEN_LIMIT,
        limit);
  }

  private ConfigureGeneralRequest with(Flag update, TimeField field, Duration time) {
    return new ConfigureGeneralRequest(
        edited(
            frame -> {
              update.set(frame, true);
              field.set(frame, time);
            }));
  }
}
