package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.access.Call;
import org.sassim.domain.adapter.AdapterHardware;
import org.sassim.domain.adapter.AdapterPorts;
import org.sassim.domain.scsi.disk.Drive;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.TargetPort;
import org.sassim.phy.sp.PhySettings;

/** The disk that an initiator serves on its own ports, beside its driver and unknown to that. */
final class TargetMode {
  private final Initiator host;
  private final Drive drive;

  /** Adds the disk's options, as they are chosen, to {@code calls}. */
  TargetMode(
      Initiator host,
      AdapterHardware hardware,
      Consumer<SasDiskOptions> choices,
      List<Call> calls) {
    this.host = host;
    SasDiskOptions options = new SasDiskOptions(host.sasAddress());
    PhySettings untouched = options.phySettings;
    choices.accept(options);
    calls.addAll(options.calls);
    checkArgument(
        options.phySettings.equals(untouched)
            && options.address.equals(host.sasAddress())
            && options.portWidth == 1
            && !options.given.contains("claims"),
        "as an SSP target it has the initiator's addresses, ports and phys; choose those for the"
            + " initiator, outside sspTarget");
    ScsiTarget target = new ScsiTarget(host.site(), options.targetOptions());
    drive = new Drive(target, options.startsStopped, this::waitChanged);
    for (AdapterPorts shared : hardware.ports()) {
      TargetPort port = target.addPort(shared.ports);
      host.phys().stream()
          .filter(phy -> phy.sasAddress().equals(port.sasAddress()))
          .forEach(phy -> port.adopt(phy.link()));
    }
    for (int unit = 0; unit < options.logicalUnits; unit++) {
      drive.addUnit(options.medium, options.deviceServer);
    }
  }

  void powerOn() {
    drive.powerOn();
  }

  void powerOff() {
    drive.powerOff();
  }

  private void waitChanged() {
    host.setAwaitsSpinUp(drive.awaitsSpinup());
  }
}
