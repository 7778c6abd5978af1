package org.sassim.domain.scsi.enclosure;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.link.DeviceType;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.layout.Discover;
import org.sassim.transport.scsi.layout.PageFormat;

/**
 * The Additional Element Status diagnostic page (SES-2, 10.2.9.5): who sits in each slot, and which
 * slot or connector each expander phy leads to.
 */
record AdditionalStatusPage(Elements elements) implements DiagnosticPage {
  private static final Layout HEADER = new Layout("additional element status descriptor", 6);
  private static final Flag INVALID = HEADER.bit("INVALID", 0, 7);
  private static final Flag INDEX_PRESENT = HEADER.bit("EIP", 0, 4);
  private static final Field PROTOCOL = HEADER.bits("PROTOCOL IDENTIFIER", 0, 3, 0);
  private static final Field LENGTH = HEADER.oneByte("DESCRIPTOR LENGTH", 1);
  private static final Field INDEX = HEADER.oneByte("ELEMENT INDEX", 3);
  private static final Field PHYS = HEADER.oneByte("NUMBER OF PHY DESCRIPTORS", 4);
  private static final Field TYPE = HEADER.bits("DESCRIPTOR TYPE", 5, 7, 6);

  private static final Layout SLOT =
      new Layout("descriptor of a slot with one phy", 36).including(HEADER);
  private static final Flag NOT_ALL_PHYS = SLOT.bit("NOT ALL PHYS", 5, 0);
  private static final Field SLOT_NUMBER = SLOT.oneByte("DEVICE SLOT NUMBER", 7);
  private static final Field DEVICE_TYPE = SLOT.bits("DEVICE TYPE", 8, 6, 4);
  private static final Field INITIATORS = SLOT.bits("SSP, STP AND SMP INITIATOR PORT", 10, 3, 1);
  private static final Flag PORT_SELECTOR = SLOT.bit("SATA PORT SELECTOR", 11, 7);
  private static final Field TARGETS = SLOT.bits("SSP, STP AND SMP TARGET PORT", 11, 3, 1);
  private static final Flag SATA_DEVICE = SLOT.bit("SATA DEVICE", 11, 0);
  private static final Field ATTACHED_ADDRESS = SLOT.address("ATTACHED SAS ADDRESS", 12);
  private static final Field ADDRESS = SLOT.address("SAS ADDRESS", 20);
  private static final Field PHY = SLOT.oneByte("PHY IDENTIFIER", 28);

  private static final Layout EXPANDER =
      new Layout("descriptor of an expander", 16).including(HEADER);
  private static final Field EXPANDER_ADDRESS = EXPANDER.address("SAS ADDRESS", 8);
  private static final Layout EXPANDER_PHY = new Layout("expander phy descriptor", 2);
  private static final Field CONNECTOR = EXPANDER_PHY.oneByte("CONNECTOR ELEMENT INDEX", 0);
  private static final Field OTHER_ELEMENT = EXPANDER_PHY.oneByte("OTHER ELEMENT INDEX", 1);
  private static final byte NO_ELEMENT = (byte) 0xFF;

  /** The most that the one byte of DESCRIPTOR LENGTH has room for. */
  private static final int MOST_PHYS = 120;

  @Override
  public int code() {
    return 0x0A;
  }

  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    List<EnclosureElement> slots = elements.ofType(ElementType.SLOT);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    page.writeBytes(Elements.HEADER.allocate());
    slots.forEach(slot -> page.writeBytes(slot(slot.part(), elements.isVisible(slot, task))));
    page.writeBytes(expander(slots.size()));
    return Optional.of(page.toByteArray());
  }

  private static byte[] slot(EnclosurePart slot, boolean visible) {
    byte[] descriptor = withHeader(SLOT.allocate(), slot.number());
    INVALID.set(descriptor, !visible);
    if (visible) {
      PHYS.set(descriptor, 1);
      NOT_ALL_PHYS.set(descriptor, true); // A disk's other port leads to the other side.
      SLOT_NUMBER.set(descriptor, slot.number());
      slot.describePhy().ifPresent(state -> addPhy(descriptor, state));
    }
    return descriptor;
  }

  /** The descriptor is the disk's view: its ATTACHED SAS ADDRESS is that of the expander. */
  private static void addPhy(byte[] descriptor, DiscoverResponse state) {
    boolean linked = state.attachedDeviceType() != DeviceType.NONE;
    SATA_DEVICE.set(descriptor, state.attachedSataDevice());
    PORT_SELECTOR.set(descriptor, state.attachedSataPortSelector());
    if (linked) {
      ATTACHED_ADDRESS.set(descriptor, state.sasAddress().toLong());
      ADDRESS.set(descriptor, state.attachedSasAddress().toLong());
    }
    if (linked && !state.attachedSataDevice()) {
      DEVICE_TYPE.set(descriptor, Discover.ATTACHED_DEVICE_TYPE.get(state.bytes()));
      INITIATORS.set(descriptor, PageFormat.bitsOf(state.attachedInitiatorProtocols()));
      TARGETS.set(descriptor, PageFormat.bitsOf(state.attachedTargetProtocols()));
      PHY.set(descriptor, state.attachedPhyIdentifier());
    }
  }

  /** A connector's index counts only connectors, as on real shelves and in sg_ses. */
  private byte[] expander(int index) {
    int phys = Math.min(elements.chip().phys().size(), MOST_PHYS);
    byte[] list = new byte[phys * EXPANDER_PHY.length()];
    Arrays.fill(list, NO_ELEMENT);
    for (int phy = 0; phy < phys; phy++) {
      int base = phy * EXPANDER_PHY.length();
      elements
          .hardware()
          .partAt(phy)
          .ifPresent(
              part ->
                  (part.kind() == EnclosurePart.Kind.SLOT ? OTHER_ELEMENT : CONNECTOR)
                      .set(list, base, part.number()));
    }
    byte[] descriptor = withHeader(Bytes.concat(EXPANDER.allocate(), list), index);
    PHYS.set(descriptor, phys);
    TYPE.set(descriptor, 1);
    EXPANDER_ADDRESS.set(descriptor, elements.chip().sasAddress().toLong());
    return descriptor;
  }

  private static byte[] withHeader(byte[] descriptor, int index) {
    INDEX_PRESENT.set(descriptor, true);
    PROTOCOL.set(descriptor, PageFormat.SAS);
    LENGTH.set(descriptor, descriptor.length - LENGTH.end());
    INDEX.set(descriptor, index);
    return descriptor;
  }
}
