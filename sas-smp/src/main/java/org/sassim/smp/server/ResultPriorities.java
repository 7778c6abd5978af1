package org.sassim.smp.server;

import static java.util.Objects.requireNonNull;
import static org.sassim.smp.SmpResult.AFFILIATION_VIOLATION;
import static org.sassim.smp.SmpResult.BUSY;
import static org.sassim.smp.SmpResult.INCOMPLETE_DESCRIPTOR_LIST;
import static org.sassim.smp.SmpResult.INDEX_DOES_NOT_EXIST;
import static org.sassim.smp.SmpResult.INVALID_EXPANDER_CHANGE_COUNT;
import static org.sassim.smp.SmpResult.NOT_ACTIVATED;
import static org.sassim.smp.SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS;
import static org.sassim.smp.SmpResult.NO_PHYSICAL_PRESENCE;
import static org.sassim.smp.SmpResult.PHY_DOES_NOT_EXIST;
import static org.sassim.smp.SmpResult.PHY_DOES_NOT_SUPPORT_SATA;
import static org.sassim.smp.SmpResult.PHY_TEST_FUNCTION_IN_PROGRESS;
import static org.sassim.smp.SmpResult.PHY_VACANT;
import static org.sassim.smp.SmpResult.SAVING_NOT_SUPPORTED;
import static org.sassim.smp.SmpResult.SMP_FUNCTION_FAILED;
import static org.sassim.smp.SmpResult.SMP_ZONE_VIOLATION;
import static org.sassim.smp.SmpResult.SOURCE_ZONE_GROUP_DOES_NOT_EXIST;
import static org.sassim.smp.SmpResult.UNKNOWN_DESCRIPTOR_TYPE;
import static org.sassim.smp.SmpResult.UNKNOWN_ENABLE_DISABLE_ZONING_VALUE;
import static org.sassim.smp.SmpResult.UNKNOWN_PHY_EVENT_SOURCE;
import static org.sassim.smp.SmpResult.UNKNOWN_PHY_FILTER;
import static org.sassim.smp.SmpResult.UNKNOWN_PHY_OPERATION;
import static org.sassim.smp.SmpResult.UNKNOWN_PHY_TEST_FUNCTION;
import static org.sassim.smp.SmpResult.ZONE_GROUP_OUT_OF_RANGE;
import static org.sassim.smp.SmpResult.ZONE_LOCK_VIOLATION;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

/** Table 246: the refusals of each function after INVALID REQUEST FRAME LENGTH, highest first. */
final class ResultPriorities {
  /** For the functions not listed, all of which name one phy or none. */
  private static final ImmutableList<SmpResult> USUAL = thenFailed(PHY_DOES_NOT_EXIST, PHY_VACANT);

  private static final ImmutableMap<SmpFunction, ImmutableList<SmpResult>> TABLE =
      ImmutableMap.<SmpFunction, ImmutableList<SmpResult>>builder()
          .put(
              SmpFunction.REPORT_ZONE_PERMISSION_TABLE,
              thenFailed(SOURCE_ZONE_GROUP_DOES_NOT_EXIST))
          .put(SmpFunction.REPORT_ZONE_MANAGER_PASSWORD, thenFailed(NO_MANAGEMENT_ACCESS_RIGHTS))
          .put(
              SmpFunction.REPORT_PHY_SATA,
              thenFailed(PHY_DOES_NOT_EXIST, PHY_VACANT, PHY_DOES_NOT_SUPPORT_SATA))
          .put(
              SmpFunction.REPORT_ROUTE_INFORMATION,
              thenFailed(PHY_DOES_NOT_EXIST, PHY_VACANT, INDEX_DOES_NOT_EXIST))
          .put(
              SmpFunction.DISCOVER_LIST,
              thenFailed(PHY_DOES_NOT_EXIST, UNKNOWN_DESCRIPTOR_TYPE, UNKNOWN_PHY_FILTER))
          .put(
              SmpFunction.CONFIGURE_GENERAL,
              thenFailed(SMP_ZONE_VIOLATION, INVALID_EXPANDER_CHANGE_COUNT))
          .put(
              SmpFunction.ENABLE_DISABLE_ZONING,
              thenFailed(
                  ZONE_LOCK_VIOLATION,
                  UNKNOWN_ENABLE_DISABLE_ZONING_VALUE,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  SAVING_NOT_SUPPORTED))
          .put(
              SmpFunction.ZONED_BROADCAST,
              thenFailed(INCOMPLETE_DESCRIPTOR_LIST, SMP_ZONE_VIOLATION))
          .put(
              SmpFunction.ZONE_LOCK,
              thenFailed(
                  ZONE_LOCK_VIOLATION, NO_MANAGEMENT_ACCESS_RIGHTS, INVALID_EXPANDER_CHANGE_COUNT))
          .put(
              SmpFunction.ZONE_ACTIVATE,
              thenFailed(ZONE_LOCK_VIOLATION, INVALID_EXPANDER_CHANGE_COUNT))
          .put(SmpFunction.ZONE_UNLOCK, thenFailed(ZONE_LOCK_VIOLATION, NOT_ACTIVATED, BUSY))
          .put(
              SmpFunction.CONFIGURE_ZONE_MANAGER_PASSWORD,
              thenFailed(
                  INVALID_EXPANDER_CHANGE_COUNT,
                  NO_MANAGEMENT_ACCESS_RIGHTS,
                  NO_PHYSICAL_PRESENCE,
                  SAVING_NOT_SUPPORTED))
          .put(
              SmpFunction.CONFIGURE_ZONE_PHY_INFORMATION,
              thenFailed(
                  INCOMPLETE_DESCRIPTOR_LIST,
                  PHY_DOES_NOT_EXIST,
                  PHY_VACANT,
                  ZONE_LOCK_VIOLATION,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  SAVING_NOT_SUPPORTED,
                  ZONE_GROUP_OUT_OF_RANGE))
          .put(
              SmpFunction.CONFIGURE_ZONE_PERMISSION_TABLE,
              thenFailed(
                  INCOMPLETE_DESCRIPTOR_LIST,
                  ZONE_LOCK_VIOLATION,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  SAVING_NOT_SUPPORTED,
                  ZONE_GROUP_OUT_OF_RANGE))
          .put(
              SmpFunction.CONFIGURE_ROUTE_INFORMATION,
              thenFailed(
                  PHY_DOES_NOT_EXIST,
                  PHY_VACANT,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  INDEX_DOES_NOT_EXIST))
          .put(
              SmpFunction.PHY_CONTROL,
              thenFailed(
                  PHY_DOES_NOT_EXIST,
                  PHY_VACANT,
                  SMP_ZONE_VIOLATION,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  UNKNOWN_PHY_OPERATION,
                  PHY_DOES_NOT_SUPPORT_SATA,
                  AFFILIATION_VIOLATION))
          .put(
              SmpFunction.PHY_TEST_FUNCTION,
              thenFailed(
                  PHY_DOES_NOT_EXIST,
                  PHY_VACANT,
                  SMP_ZONE_VIOLATION,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  UNKNOWN_PHY_TEST_FUNCTION,
                  PHY_TEST_FUNCTION_IN_PROGRESS))
          .put(
              SmpFunction.CONFIGURE_PHY_EVENT,
              thenFailed(
                  INCOMPLETE_DESCRIPTOR_LIST,
                  PHY_DOES_NOT_EXIST,
                  PHY_VACANT,
                  SMP_ZONE_VIOLATION,
                  INVALID_EXPANDER_CHANGE_COUNT,
                  UNKNOWN_PHY_EVENT_SOURCE))
          .buildOrThrow();

  private ResultPriorities() {}

  static ImmutableList<SmpResult> of(SmpFunction function) {
    return requireNonNull(TABLE.getOrDefault(function, USUAL));
  }

  private static ImmutableList<SmpResult> thenFailed(SmpResult... results) {
    return ImmutableList.<SmpResult>builder().add(results).add(SMP_FUNCTION_FAILED).build();
  }
}
