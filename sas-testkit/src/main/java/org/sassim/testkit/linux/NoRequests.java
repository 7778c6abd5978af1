package org.sassim.testkit.linux;

import java.util.List;
import org.sassim.domain.Initiator;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.Route;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/**
 * Lies beneath Linux in place of the built-in driver, whose tags and queues would get in its way.
 */
final class NoRequests extends HostDriver {
  private final Initiator initiator;
  private final Runnable powerLost;

  NoRequests(Initiator initiator, Runnable powerLost) {
    this.initiator = initiator;
    this.powerLost = powerLost;
  }

  @Override
  public void stop() {
    powerLost.run();
  }

  @Override
  public Pending<byte[]> read(List<SasAddress> ports, Lun lun, long blockAddress, int blocks) {
    throw refusal();
  }

  @Override
  public Pending<Void> write(List<SasAddress> ports, Lun lun, long blockAddress, byte[] data) {
    throw refusal();
  }

  @Override
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
    throw refusal();
  }

  @Override
  public Pending<TaskResponse> manage(
      SasAddress target, TaskFunction function, Lun lun, int tagToManage) {
    throw refusal();
  }

  @Override
  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    throw refusal();
  }

  @Override
  public Pending<AtaResult> softReset(SasAddress target) {
    throw refusal();
  }

  @Override
  public Pending<byte[]> smp(Route route, byte[] request) {
    throw refusal();
  }

  private IllegalStateException refusal() {
    return new IllegalStateException(
        "Linux drives " + initiator + "; run a command in the guest, or use another initiator");
  }
}
