package org.sassim.expander.firmware.zoning;

import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.link.layout.Field;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.DescriptorList;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZoneManagement;
import org.sassim.smp.layout.ZonePermissions;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** The three SMP functions of the load step (4.9.6.3), and the report of the permission table. */
public final class ZoneConfigurationFunctions {
  /** What a request does to one copy of the settings. */
  private interface Change {
    ZoneConfiguration apply(ZoneConfiguration values, byte[] request);
  }

  private final ExpanderChip chip;
  private final ZonePolicy zoning;
  private final int zoneGroups;

  public ZoneConfigurationFunctions(ZonePolicy zoning) {
    this.chip = zoning.chip;
    this.zoning = zoning;
    this.zoneGroups = chip.zones().zoneGroups();
  }

  public void serveOn(SmpServer server) {
    server.serve(
        ZoneManagement.ENABLE_FORMAT,
        loading(
                ZoneSetting.ZONING_ENABLED,
                ZoneManagement.SAVE,
                ZoneConfigurationFunctions::enableOrDisable)
            .refusing(
                SmpResult.UNKNOWN_ENABLE_DISABLE_ZONING_VALUE,
                call ->
                    ZoneManagement.ENABLE_DISABLE_ZONING.get(call.request())
                        > ZoneManagement.DISABLE));
    server.serve(
        ConfigureZonePhyInformation.FORMAT,
        loading(
                ZoneSetting.PHY_INFORMATION,
                ZoneManagement.SAVE,
                ZoneConfigurationFunctions::writePhys)
            .refusing(
                SmpResult.PHY_DOES_NOT_EXIST,
                call ->
                    inEachPhy(call, ConfigureZonePhyInformation.PHY_IDENTIFIER)
                        .anyMatch(phy -> phy >= chip.phys().size()))
            .refusing(
                SmpResult.PHY_VACANT,
                call ->
                    inEachPhy(call, ConfigureZonePhyInformation.PHY_IDENTIFIER)
                        .anyMatch(phy -> chip.phy(phy).isVacant()))
            .refusing(
                SmpResult.ZONE_GROUP_OUT_OF_RANGE,
                call ->
                    inEachPhy(call, ConfigureZonePhyInformation.ZONE_GROUP)
                        .anyMatch(group -> group >= zoneGroups)));
    server.serve(
        ZonePermissions.CONFIGURE_FORMAT,
        loading(ZoneSetting.PERMISSION_TABLE, ZonePermissions.SAVE, this::writeRows)
            .refusing(SmpResult.ZONE_GROUP_OUT_OF_RANGE, call -> !rowsFit(call.request()))
            .refusing(SmpResult.SMP_FUNCTION_FAILED, call -> contradictsItsWidth(call.request())));
    server.serve(
        ZonePermissions.REPORT_FORMAT,
        SmpHandler.of(this::reportRows)
            .refusing(
                SmpResult.SOURCE_ZONE_GROUP_DOES_NOT_EXIST,
                call ->
                    ZonePermissions.STARTING_SOURCE_ZONE_GROUP.get(call.request()) >= zoneGroups));
  }

  private SmpHandler loading(ZoneSetting setting, Field saveField, Change change) {
    Function<SmpCall, ZoneSave> save = call -> ZoneSave.ofCode(saveField.get(call.request()));
    return zoning
        .lock()
        .guard(
            call -> {
              zoning.configure(
                  setting, save.apply(call), values -> change.apply(values, call.request()));
              zoning.lock().loaded(save.apply(call));
              return call.accept();
            })
        .refusing(
            SmpResult.SAVING_NOT_SUPPORTED, call -> zoning.refuses(save.apply(call), setting));
  }

  /** ENABLE DISABLE ZONING (10.4.3.19). */
  private static ZoneConfiguration enableOrDisable(ZoneConfiguration values, byte[] request) {
    int code = ZoneManagement.ENABLE_DISABLE_ZONING.get(request);
    return code == ZoneManagement.NO_CHANGE
        ? values
        : values.withEnabled(code == ZoneManagement.ENABLE);
  }

  /** CONFIGURE ZONE PHY INFORMATION (10.4.3.25). */
  private static ZoneConfiguration writePhys(ZoneConfiguration values, byte[] request) {
    ZoneConfiguration changed = values;
    for (byte[] each : ConfigureZonePhyInformation.LIST.split(request)) {
      changed =
          changed.withPhy(
              ConfigureZonePhyInformation.PHY_IDENTIFIER.get(each),
              new ZonePhyInformation(
                  ConfigureZonePhyInformation.ZONE_GROUP.get(each),
                  ConfigureZonePhyInformation.ZONE_GROUP_PERSISTENT.get(each),
                  ConfigureZonePhyInformation.REQUESTED_INSIDE_ZPSDS.get(each),
                  ConfigureZonePhyInformation.INSIDE_ZPSDS_PERSISTENT.get(each)));
    }
    return changed;
  }

  private static IntStream inEachPhy(SmpCall call, Field field) {
    return ConfigureZonePhyInformation.LIST.split(call.request()).stream().mapToInt(field::get);
  }

  /** CONFIGURE ZONE PERMISSION TABLE (10.4.3.26). */
  private ZoneConfiguration writeRows(ZoneConfiguration values, byte[] request) {
    DescriptorList rows = ZonePermissions.configuredRows(request).orElseThrow();
    ZoneConfiguration changed = values;
    int source = ZonePermissions.STARTING_SOURCE_ZONE_GROUP.get(request);
    for (byte[] row : rows.split(request)) {
      changed =
          withDescriptor(changed, source++, ZonePermissions.decodeRow(row), row.length * Byte.SIZE);
    }
    return changed;
  }

  /** Table 328. A descriptor says nothing of the groups beyond its width. */
  private ZoneConfiguration withDescriptor(
      ZoneConfiguration values, int group, BitSet row, int width) {
    ZoneConfiguration changed =
        values.withRow(
            group, other -> other < width ? row.get(other) : values.permits(group, other));
    return zoning.settings.unmirroredZoneRows
        ? changed
        : changed.withColumn(
            group, other -> other < width ? row.get(other) : values.permits(other, group));
  }

  private boolean rowsFit(byte[] request) {
    return ZonePermissions.CONFIGURED_ZONE_GROUPS.get(request) <= ZonePermissions.codeOf(zoneGroups)
        && ZonePermissions.STARTING_SOURCE_ZONE_GROUP.get(request)
                + ZonePermissions.CONFIGURED_COUNT.get(request)
            <= zoneGroups;
  }

  /** Rows of another length would grant access to groups that nobody meant. */
  private static boolean contradictsItsWidth(byte[] request) {
    int declared = ZonePermissions.CONFIGURED_LENGTH.get(request) * SmpFrame.DWORD;
    return declared != 0
        && declared != ZonePermissions.configuredRows(request).orElseThrow().descriptor().length();
  }

  /** REPORT ZONE PERMISSION TABLE (10.4.3.7). */
  private byte[] reportRows(SmpCall call) {
    int type = ZonePermissions.REQUESTED_TYPE.get(call.request());
    int first = ZonePermissions.STARTING_SOURCE_ZONE_GROUP.get(call.request());
    byte[] response = call.accept();
    ZonePermissions.ZONE_LOCKED.set(response, zoning.lock().isLocked());
    ZonePermissions.REPORTED_TYPE.set(response, type);
    ZonePermissions.REPORTED_ZONE_GROUPS.set(response, ZonePermissions.codeOf(zoneGroups));
    ZonePermissions.FIRST_REPORTED_GROUP.set(response, first);
    DescriptorList list = ZonePermissions.reportedRows(response).orElseThrow();
    ZoneConfiguration values = chip.zones().values(ZoneValues.ofCode(type));
    return list.append(
        response,
        IntStream.range(first, zoneGroups)
            .limit(
                Math.min(
                    ZonePermissions.MAXIMUM_DESCRIPTORS.get(call.request()),
                    list.capacity(SmpHeader.LONGEST_FRAME)))
            .mapToObj(source -> ZonePermissions.encodeRow(list, row(values, source)))
            .toList());
  }

  private BitSet row(ZoneConfiguration values, int source) {
    BitSet row = new BitSet(zoneGroups);
    IntStream.range(0, zoneGroups)
        .filter(destination -> values.permits(source, destination))
        .forEach(row::set);
    return row;
  }
}
