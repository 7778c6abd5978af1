package org.sassim.testkit.tools;

import java.util.Optional;
import java.util.stream.Stream;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.domain.Target;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** SG_SCSI_RESET, as Linux's libsas carries it out. */
record Resets(Initiator initiator, Target target, Lun lun) {
  private static final int NOTHING = 0;
  private static final int DEVICE = 1;
  private static final int BUS = 2;
  private static final int HOST = 3;
  private static final int TARGET = 4;
  private static final int NO_ESCALATION = 0x100;

  static boolean resetsSomething(int request) {
    return (request & ~NO_ESCALATION) != NOTHING;
  }

  /** Returns why it failed, if it did. */
  Optional<String> perform(int request) {
    return switch (request & ~NO_ESCALATION) {
      case NOTHING -> Optional.empty();
      case DEVICE ->
          resetUnit()
              .flatMap(
                  why ->
                      (request & NO_ESCALATION) != 0
                          ? Optional.of(why)
                          : resetTarget().map(next -> why + "; " + next));
      case TARGET -> resetTarget();
      case BUS, HOST ->
          Optional.of("a SAS host has no bus or host reset; use --device or --target");
      default -> Optional.of("there is no reset of kind " + request);
    };
  }

  private Optional<String> resetUnit() {
    try {
      TaskResponse response =
          initiator.manage(target, TaskFunction.LOGICAL_UNIT_RESET, lun).await();
      return response.code() == ResponseCode.FUNCTION_COMPLETE
          ? Optional.empty()
          : Optional.of(target + " answered LOGICAL UNIT RESET with " + response);
    } catch (OperationFailedException failure) {
      return Optional.of(String.valueOf(failure.getMessage()));
    }
  }

  /** A hard reset (4.4.2), by the phy to which discovery found the target attached. */
  private Optional<String> resetTarget() {
    if (target instanceof Expander) {
      return Optional.of(target + " is no SCSI target; use smp_phy_control");
    }
    Optional<Topology.Phy> found = addresses().flatMap(this::physAttachedTo).findFirst();
    if (found.isEmpty()) {
      return Optional.of(initiator + " has found no phy that is attached to " + target);
    }
    Topology.Phy phy = found.get();
    if (initiator.phys().stream().anyMatch(own -> own.sasAddress().equals(phy.sasAddress()))) {
      initiator.phy(phy.identifier()).hardReset();
      return Optional.empty();
    }
    SmpResponse response =
        initiator
            .smp(
                Target.at(phy.sasAddress()),
                Smp.phyControl(phy.identifier(), PhyOperation.HARD_RESET))
            .await();
    return response.isAccepted()
        ? Optional.empty()
        : Optional.of(
            "the expander of " + target + " answered PHY CONTROL with " + response.result());
  }

  private Stream<SasAddress> addresses() {
    return target instanceof SasDisk disk
        ? disk.phys().stream().map(Phy::sasAddress)
        : Stream.of(target.sasAddress());
  }

  private Stream<Topology.Phy> physAttachedTo(SasAddress port) {
    return initiator.topology().links().stream()
        .filter(
            link ->
                link.first().sasAddress().equals(port) || link.second().sasAddress().equals(port))
        .map(link -> link.first().sasAddress().equals(port) ? link.second() : link.first());
  }
}
