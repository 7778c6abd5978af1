package org.sassim.domain.scsi.enclosure;

import java.time.Duration;
import java.util.List;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticCommands;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.smp.BroadcastType;
import org.sassim.transport.scsi.layout.Opcode;

/** The enclosure services of the built-in firmware: the SES pages, and a watch on the slots. */
public final class EnclosureServer implements DeviceServer {
  /** Changes within this time make one Broadcast (SES), and a link reset makes none. */
  private static final Duration SETTLING_TIME = Duration.ofMillis(10);

  private final Elements elements;
  private final List<DiagnosticPage> pages;
  private final DeviceServer primaryCommands;
  private List<Integer> announced;
  private boolean looking;

  /** Serves a chip that has an enclosure, and passes on the commands that carry no SES page. */
  public EnclosureServer(
      ExpanderChip chip, FirmwareSettings.Identity identity, DeviceServer primaryCommands) {
    this.primaryCommands = primaryCommands;
    elements = new Elements(chip);
    pages =
        List.of(
            new ConfigurationPage(elements, identity),
            new StatusPage(elements),
            new DescriptorPage(elements),
            new AdditionalStatusPage(elements));
    announced = conditions();
  }

  @Override
  public void execute(ScsiTask task) {
    if (task.operationCode() == Opcode.SEND_DIAGNOSTIC.code()) {
      DiagnosticCommands.send(task, pages);
    } else if (task.operationCode() == Opcode.RECEIVE_DIAGNOSTIC_RESULTS.code()) {
      DiagnosticCommands.receive(task, pages);
    } else {
      primaryCommands.execute(task);
    }
  }

  /** Says that a slot may have changed. */
  public void lookSoon() {
    if (!looking) {
      looking = true;
      elements.chip().scheduler().delay(SETTLING_TIME).onSuccess(due -> announceChanges());
    }
  }

  private void announceChanges() {
    looking = false;
    List<Integer> now = conditions();
    if (!now.equals(announced)) {
      announced = now;
      elements.hardware().broadcast(BroadcastType.SES);
    }
  }

  private List<Integer> conditions() {
    return elements.all().stream().map(EnclosureElement::condition).toList();
  }
}
