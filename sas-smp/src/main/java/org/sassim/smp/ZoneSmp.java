package org.sassim.smp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.ReportZoneManagerPassword;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZoneManagement;
import org.sassim.smp.layout.ZonePermissions;
import org.sassim.smp.layout.ZonedBroadcast;
import org.sassim.transport.layout.SmpHeader;

/**
 * Makes the SMP requests of zoning, as {@link Smp} makes the others.
 *
 * <pre>{@code
 * host.smp(jbod, ZoneSmp.zoneLock(ZonePassword.ZERO, Duration.ofSeconds(1))).await();
 * host.smp(jbod, ZoneSmp.configureZonePermissionTable(128, 8).row(8, 16)).await();
 * }</pre>
 */
public final class ZoneSmp {
  private ZoneSmp() {}

  /** Asks for as many rows as fit, from this source zone group up. */
  public static SmpRequest<ReportZonePermissionTableResponse> reportZonePermissionTable(
      ZoneValues values, int startingGroup) {
    byte[] frame = ZonePermissions.REPORT_FORMAT.newRequest();
    ZonePermissions.REQUESTED_TYPE.set(frame, values.code());
    ZonePermissions.STARTING_SOURCE_ZONE_GROUP.set(frame, startingGroup);
    ZonePermissions.MAXIMUM_DESCRIPTORS.set(frame, ZonePermissions.MAXIMUM_DESCRIPTORS.max());
    return new SmpRequest<>(
        ZonePermissions.REPORT_FORMAT, frame, ReportZonePermissionTableResponse::new);
  }

  /** Needs access to zone group 2, or physical presence. */
  public static SmpRequest<ReportZoneManagerPasswordResponse> reportZoneManagerPassword(
      ZoneValues values) {
    byte[] frame = ReportZoneManagerPassword.FORMAT.newRequest();
    ReportZoneManagerPassword.REQUESTED_TYPE.set(frame, values.code());
    return new SmpRequest<>(
        ReportZoneManagerPassword.FORMAT, frame, ReportZoneManagerPasswordResponse::new);
  }

  /** Takes effect at once, and needs no lock. */
  public static ZoneConfigurationRequest configureZoneManagerPassword(
      ZonePassword current, ZonePassword replacement) {
    byte[] frame = ZoneManagement.PASSWORD_FORMAT.newRequest();
    ZoneManagement.PASSWORD.set(frame, current.bytes());
    ZoneManagement.NEW_PASSWORD.set(frame, replacement.bytes());
    return new ZoneConfigurationRequest(ZoneManagement.PASSWORD_FORMAT, ZoneManagement.SAVE, frame);
  }

  /** The limit is rounded up to 100 ms. With zero, the lock never expires. */
  public static SmpRequest<ZoneLockResponse> zoneLock(
      ZonePassword password, Duration inactivityTimeLimit) {
    byte[] frame = ZoneManagement.LOCK_FORMAT.newRequest();
    ZoneManagement.INACTIVITY_TIME_LIMIT.set(frame, inactivityTimeLimit);
    ZoneManagement.PASSWORD.set(frame, password.bytes());
    return new SmpRequest<>(ZoneManagement.LOCK_FORMAT, frame, ZoneLockResponse::new);
  }

  /** ENABLE DISABLE ZONING that enables it at the activate step. */
  public static ZoneConfigurationRequest enableZoning() {
    return enableDisable(ZoneManagement.ENABLE);
  }

  /** ENABLE DISABLE ZONING that disables it at the activate step. */
  public static ZoneConfigurationRequest disableZoning() {
    return enableDisable(ZoneManagement.DISABLE);
  }

  /** A request without phys yet. */
  public static ConfigureZonePhyInformationRequest configureZonePhyInformation() {
    return new ConfigureZonePhyInformationRequest(ConfigureZonePhyInformation.FORMAT.newRequest());
  }

  /**
   * A request without rows yet.
   *
   * @param zoneGroups the width of the rows: 128 or 256
   * @param startingGroup the source zone group of the first row
   */
  public static ConfigureZonePermissionTableRequest configureZonePermissionTable(
      int zoneGroups, int startingGroup) {
    byte[] frame = ZonePermissions.CONFIGURE_FORMAT.newRequest();
    ZonePermissions.CONFIGURED_ZONE_GROUPS.set(frame, ZonePermissions.codeOf(zoneGroups));
    ZonePermissions.STARTING_SOURCE_ZONE_GROUP.set(frame, startingGroup);
    return new ConfigureZonePermissionTableRequest(frame);
  }

  /** Makes the shadow values current. */
  public static SmpRequest<SmpResponse> zoneActivate() {
    return Smp.request(ZoneManagement.ACTIVATE_FORMAT.newRequest());
  }

  /** Unlocks, and drops whatever was loaded and not activated. */
  public static SmpRequest<SmpResponse> zoneUnlock() {
    return Smp.request(ZoneManagement.UNLOCK_FORMAT.newRequest());
  }

  /** ZONE UNLOCK with ACTIVATE REQUIRED, which follows a Broadcast (Zone Activate). */
  public static SmpRequest<SmpResponse> zoneUnlockIfActivated() {
    byte[] frame = ZoneManagement.UNLOCK_FORMAT.newRequest();
    ZoneManagement.ACTIVATE_REQUIRED.set(frame, true);
    return Smp.request(frame);
  }

  /** Sends a Broadcast to all that these groups have access to. Needs access to zone group 3. */
  public static SmpRequest<SmpResponse> zonedBroadcast(BroadcastType type, int... sourceGroups) {
    List<byte[]> sources = new ArrayList<>();
    for (int group : sourceGroups) {
      byte[] source = ZonedBroadcast.DESCRIPTOR.allocate();
      ZonedBroadcast.SOURCE_ZONE_GROUP.set(source, group);
      sources.add(source);
    }
    byte[] unpadded = ZonedBroadcast.LIST.append(ZonedBroadcast.FORMAT.newRequest(), sources);
    int dwords = SmpFrame.dwords(unpadded.length + SmpFrame.DWORD - 1);
    byte[] frame = Arrays.copyOf(unpadded, SmpFrame.size(dwords));
    SmpHeader.REQUEST_LENGTH.set(frame, dwords);
    ZonedBroadcast.BROADCAST_TYPE.set(frame, type.code());
    return Smp.request(frame);
  }

  private static ZoneConfigurationRequest enableDisable(int code) {
    byte[] frame = ZoneManagement.ENABLE_FORMAT.newRequest();
    ZoneManagement.ENABLE_DISABLE_ZONING.set(frame, code);
    return new ZoneConfigurationRequest(ZoneManagement.ENABLE_FORMAT, ZoneManagement.SAVE, frame);
  }
}
