package org.sassim.domain.scsi.enclosure;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticCommands;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.smp.BroadcastType;
import org.sassim.transport.scsi.layout.Opcode;

/** The enclosure services of the built-in firmware: the SES pages, and a watch on the parts. */
public final class EnclosureServer implements DeviceServer {
  /** Changes within this time make one Broadcast (SES), and a link reset makes none. */
  private static final Duration SETTLING_TIME = Duration.ofMillis(10);

  /** The state of an element whose change earns a Broadcast (SES). A slot's link is in page 0Ah. */
  private record Sighting(EnclosureElement.Condition condition, int swaps, boolean linked) {}

  private final Elements elements;
  private final List<DiagnosticPage> pages;
  private final DeviceServer primaryCommands;
  private List<Sighting> announced;
  private boolean looking;

  /**
   * Serves a chip that has an enclosure, and passes on the commands that carry no SES page.
   *
   * @param restart starts the expander with new microcode, and calls back when that is done
   */
  public EnclosureServer(
      ExpanderChip chip,
      FirmwareSettings.Identity identity,
      Consumer<Runnable> restart,
      DeviceServer primaryCommands) {
    this.primaryCommands = primaryCommands;
    elements = new Elements(chip);
    pages =
        new SupportedSesPages(
                List.of(
                    new ConfigurationPage(elements, identity),
                    new StatusPage(elements),
                    new DescriptorPage(elements),
                    new AdditionalStatusPage(elements),
                    new MicrocodePage(restart)))
            .all();
    announced = sightings();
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

  /** Says that a part may have changed. */
  public void lookSoon() {
    if (!looking) {
      looking = true;
      elements.chip().scheduler().delay(SETTLING_TIME).onSuccess(due -> announceChanges());
    }
  }

  /** Says that a link of another expander may have changed, which matters if that has slots. */
  public void lookBeyondSoon() {
    SasAddress own = elements.chip().sasAddress();
    if (elements.all().stream()
        .flatMap(element -> element.part().describePhy().stream())
        .anyMatch(phy -> !phy.sasAddress().equals(own))) {
      lookSoon();
    }
  }

  private void announceChanges() {
    looking = false;
    List<Sighting> now = sightings();
    if (!now.equals(announced)) {
      announced = now;
      elements.hardware().broadcast(BroadcastType.SES);
    }
  }

  private List<Sighting> sightings() {
    return elements.all().stream()
        .map(
            element -> new Sighting(element.condition(), element.swaps(), isLinked(element.part())))
        .toList();
  }

  private static boolean isLinked(EnclosurePart part) {
    return part.describePhy()
        .filter(phy -> phy.attachedDeviceType() != DeviceType.NONE || phy.attachedSataDevice())
        .isPresent();
  }
}
