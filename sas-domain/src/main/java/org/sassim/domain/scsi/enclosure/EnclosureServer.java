package org.sassim.domain.scsi.enclosure;

import java.util.List;
import java.util.function.BiConsumer;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.primary.DiagnosticPage;
import org.sassim.domain.scsi.primary.Peripheral;
import org.sassim.domain.scsi.primary.PrimaryCommands;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.expander.device.Expander;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.transport.scsi.layout.Inquiry;
import org.sassim.transport.scsi.server.CommandTable;

/** The built-in device server of an enclosure, and the watch that it keeps on its slots. */
public final class EnclosureServer implements DeviceServer, Peripheral {
  /** Changes within this time make one Broadcast (SES), and a link reset makes none. */
  private static final long SETTLING_TIME = 10 * Ticks.MILLISECOND;

  private static final CommandTable<BiConsumer<ScsiTask, EnclosureServer>> COMMANDS =
      PrimaryCommands.table();

  private final Unit unit;
  private final Elements elements;
  private final Timer look;
  private List<Integer> announced = List.of();

  /** Serves an expander whose slots, from number 0 on, are on these phys. */
  public EnclosureServer(Unit unit, Expander expander, List<Integer> slotPhys) {
    this.unit = unit;
    this.elements = new Elements(expander, slotPhys);
    this.look = unit.site().timer("its slots to settle", this::announceChanges);
    expander.addLinkListener(phy -> lookSoon());
  }

  public EnclosureElement slot(int number) {
    return elements.all().get(number);
  }

  public void setFaultSensed(int slot, boolean sensed) {
    slot(slot).setFaultSensed(sensed);
    lookSoon();
  }

  public void powerOn() {
    announced = conditions();
  }

  public void powerOff() {
    look.stop();
    elements.all().forEach(EnclosureElement::clearRequests);
  }

  @Override
  public void execute(ScsiTask task) {
    PrimaryCommands.execute(COMMANDS, task, this);
  }

  @Override
  public Unit unit() {
    return unit;
  }

  @Override
  public int type() {
    return Inquiry.ENCLOSURE;
  }

  @Override
  public List<DiagnosticPage> diagnosticPages() {
    return List.of(
        new ConfigurationPage(elements, unit.target().options()),
        new StatusPage(elements),
        new DescriptorPage(elements),
        new AdditionalStatusPage(elements));
  }

  private void lookSoon() {
    if (elements.expander().isPowered() && !look.isRunning()) {
      look.start(SETTLING_TIME);
    }
  }

  private void announceChanges() {
    List<Integer> now = conditions();
    if (!now.equals(announced)) {
      announced = now;
      unit.target()
          .ports()
          .forEach(port -> port.layer().transmitBroadcast(Primitive.BROADCAST_SES));
    }
  }

  private List<Integer> conditions() {
    return elements.all().stream().map(EnclosureElement::condition).toList();
  }
}
