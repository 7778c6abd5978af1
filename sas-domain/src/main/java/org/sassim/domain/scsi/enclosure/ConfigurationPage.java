package org.sassim.domain.scsi.enclosure;

import com.google.common.primitives.Bytes;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.Text;

/** The Configuration diagnostic page (SES-2). */
record ConfigurationPage(Elements elements, FirmwareSettings.Identity identity)
    implements DiagnosticPage {
  private static final Layout ENCLOSURE = new Layout("enclosure descriptor", 40);
  private static final Field PROCESS =
      ENCLOSURE.bits("RELATIVE ENCLOSURE SERVICES PROCESS IDENTIFIER", 0, 6, 4);
  private static final Field PROCESSES =
      ENCLOSURE.bits("NUMBER OF ENCLOSURE SERVICES PROCESSES", 0, 2, 0);
  private static final Field TYPES = ENCLOSURE.oneByte("NUMBER OF TYPE DESCRIPTOR HEADERS", 2);
  private static final Field LENGTH = ENCLOSURE.oneByte("ENCLOSURE DESCRIPTOR LENGTH", 3);
  private static final Field IDENTIFIER = ENCLOSURE.address("ENCLOSURE LOGICAL IDENTIFIER", 4);
  private static final Text VENDOR = ENCLOSURE.text("ENCLOSURE VENDOR IDENTIFICATION", 12, 19);
  private static final Text PRODUCT = ENCLOSURE.text("PRODUCT IDENTIFICATION", 20, 35);
  private static final Text REVISION = ENCLOSURE.text("PRODUCT REVISION LEVEL", 36, 39);

  private static final Layout TYPE = new Layout("type descriptor header", 4);
  private static final Field ELEMENT_TYPE = TYPE.oneByte("ELEMENT TYPE", 0);
  private static final Field ELEMENTS = TYPE.oneByte("NUMBER OF POSSIBLE ELEMENTS", 1);

  @Override
  public int code() {
    return 0x01;
  }

  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    byte[] page = Bytes.concat(Elements.HEADER.allocate(), enclosure());
    for (ElementType type : elements.types()) {
      byte[] header = TYPE.allocate();
      ELEMENT_TYPE.set(header, type.code);
      ELEMENTS.set(header, elements.ofType(type).size());
      page = Bytes.concat(page, header);
    }
    return Optional.of(page);
  }

  private byte[] enclosure() {
    byte[] descriptor = ENCLOSURE.allocate();
    EnclosureHardware hardware = elements.hardware();
    // More processes than the fields can count are "not known", and share the last identifier.
    PROCESS.set(descriptor, Math.min(hardware.targetNumber().orElseThrow() + 1, PROCESS.max()));
    PROCESSES.set(descriptor, hardware.targets() > PROCESSES.max() ? 0 : hardware.targets());
    TYPES.set(descriptor, elements.types().size());
    LENGTH.set(descriptor, descriptor.length - LENGTH.end());
    IDENTIFIER.set(descriptor, hardware.logicalIdentifier().toLong());
    VENDOR.set(descriptor, identity.vendor());
    PRODUCT.set(descriptor, identity.product());
    REVISION.set(descriptor, identity.revision());
    return descriptor;
  }
}
