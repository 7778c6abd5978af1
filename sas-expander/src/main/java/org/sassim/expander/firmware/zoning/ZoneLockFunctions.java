package org.sassim.expander.firmware.zoning;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.ReportZoneManagerPassword;
import org.sassim.smp.layout.ZoneManagement;
import org.sassim.smp.layout.ZonedBroadcast;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** The SMP functions of the lock, of its password, and of the Broadcast that can activate. */
public final class ZoneLockFunctions {
  private final ExpanderChip chip;
  private final ZonePolicy zoning;
  private final ZoneLock lock;

  public ZoneLockFunctions(ZonePolicy zoning) {
    this.chip = zoning.chip;
    this.zoning = zoning;
    this.lock = zoning.lock();
  }

  public void serveOn(SmpServer server) {
    server.serve(ZoneManagement.LOCK_FORMAT, new Lock());
    server.serve(ZoneManagement.ACTIVATE_FORMAT, lock.guard(this::activate));
    server.serve(
        ZoneManagement.UNLOCK_FORMAT,
        lock.guard(this::unlock)
            .refusing(
                SmpResult.NOT_ACTIVATED,
                call ->
                    ZoneManagement.ACTIVATE_REQUIRED.get(call.request()) && !lock.isActivated()));
    server.serve(
        ReportZoneManagerPassword.FORMAT,
        SmpHandler.of(this::reportPassword)
            .refusing(
                SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS,
                call ->
                    !chip.zones().isPhysicalPresenceAsserted()
                        && !zoning.mayManage(call.requesterZoneGroup())));
    server.serve(
        ZoneManagement.PASSWORD_FORMAT,
        SmpHandler.of(this::configurePassword)
            .refusing(SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS, call -> !zoning.admits(password(call)))
            .refusing(
                SmpResult.NO_PHYSICAL_PRESENCE,
                call ->
                    newPassword(call).equals(ZonePassword.DISABLED)
                        && !chip.zones().isPhysicalPresenceAsserted())
            .refusing(
                SmpResult.SAVING_NOT_SUPPORTED,
                call -> zoning.refuses(save(call), ZoneSetting.MANAGER_PASSWORD)));
    server.serve(ZonedBroadcast.FORMAT, this::broadcast);
  }

  /** ZONE ACTIVATE (10.4.3.22). */
  private byte[] activate(SmpCall call) {
    lock.activate();
    return call.accept();
  }

  /** ZONE UNLOCK (10.4.3.23). */
  private byte[] unlock(SmpCall call) {
    lock.unlock();
    return call.accept();
  }

  /** REPORT ZONE MANAGER PASSWORD (10.4.3.8). */
  private byte[] reportPassword(SmpCall call) {
    int type = ReportZoneManagerPassword.REQUESTED_TYPE.get(call.request());
    byte[] response = call.accept();
    ReportZoneManagerPassword.REPORTED_TYPE.set(response, type);
    ZoneManagement.PASSWORD.set(
        response, chip.zones().values(ZoneValues.ofCode(type)).password().bytes());
    return response;
  }

  /** CONFIGURE ZONE MANAGER PASSWORD (10.4.3.24). */
  private byte[] configurePassword(SmpCall call) {
    zoning.configure(
        ZoneSetting.MANAGER_PASSWORD, save(call), values -> values.withPassword(newPassword(call)));
    return call.accept();
  }

  /**
   * ZONED BROADCAST (10.4.3.20). The Broadcast goes on under the zoning that it may then replace.
   */
  private byte[] broadcast(SmpCall call) {
    ImmutableSet<Integer> sources =
        ZonedBroadcast.LIST.split(call.request()).stream()
            .map(ZonedBroadcast.SOURCE_ZONE_GROUP::get)
            .collect(toImmutableSet());
    Optional<BroadcastType> type =
        BroadcastType.ofCode(ZonedBroadcast.BROADCAST_TYPE.get(call.request()));
    if (type.isPresent() && call.arrivalPhy().isPresent()) {
      chip.phy(call.arrivalPhy().getAsInt()).propagate(type.get(), sources);
      // With zoning disabled, anyone may send this function; that must not let anyone activate.
      if (type.get() == BroadcastType.ZONE_ACTIVATE
          && (zoning.isEnabled() ? lock.isLocked() : lock.isHeldBy(call.requester()))) {
        lock.activate();
      }
    }
    return call.accept();
  }

  private static ZonePassword password(SmpCall call) {
    return ZonePassword.of(ZoneManagement.PASSWORD.get(call.request()));
  }

  private static ZonePassword newPassword(SmpCall call) {
    return ZonePassword.of(ZoneManagement.NEW_PASSWORD.get(call.request()));
  }

  private static ZoneSave save(SmpCall call) {
    return ZoneSave.ofCode(ZoneManagement.SAVE.get(call.request()));
  }

  /** ZONE LOCK (10.4.3.21). */
  private final class Lock implements SmpHandler {
    @Override
    public boolean refuses(SmpResult result, SmpCall call) {
      if (lock.isLocked()) {
        return result == SmpResult.ZONE_LOCK_VIOLATION && !lock.isHeldBy(call.requester());
      }
      return result == SmpResult.NO_MANAGEMENT_ACCESS_RIGHTS
          && !zoning.mayManage(call.requesterZoneGroup())
          && !zoning.admits(password(call));
    }

    /** A violation names the rival, by whose address 4.9.6.2 settles who yields. */
    @Override
    public byte[] refusal(SmpResult result, SmpCall call) {
      return result == SmpResult.ZONE_LOCK_VIOLATION ? response(result, call) : call.refuse(result);
    }

    @Override
    public byte[] perform(SmpCall call) {
      lock.lock(call.requester(), ZoneManagement.INACTIVITY_TIME_LIMIT.get(call.request()));
      return response(SmpResult.SMP_FUNCTION_ACCEPTED, call);
    }

    private byte[] response(SmpResult result, SmpCall call) {
      byte[] response = call.accept();
      SmpHeader.FUNCTION_RESULT.set(response, result.code());
      ZoneManagement.ACTIVE_ZONE_MANAGER_SAS_ADDRESS.set(response, lock.manager().toLong());
      return response;
    }
  }
}
