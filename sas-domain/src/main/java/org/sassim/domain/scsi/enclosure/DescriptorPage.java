package org.sassim.domain.scsi.enclosure;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.primitives.Bytes;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The Element Descriptor diagnostic page (SES-2), from which drivers take the names of slots. */
record DescriptorPage(Elements elements) implements DiagnosticPage {
  private static final Layout DESCRIPTOR = new Layout("element descriptor", 4);
  private static final Field LENGTH = DESCRIPTOR.bytes("DESCRIPTOR LENGTH", 2, 3);

  @Override
  public int code() {
    return 0x07;
  }

  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    return Optional.of(elements.page(DESCRIPTOR.allocate(), DescriptorPage::describe));
  }

  private static byte[] describe(EnclosureElement element) {
    byte[] descriptor = Bytes.concat(DESCRIPTOR.allocate(), element.toString().getBytes(US_ASCII));
    LENGTH.set(descriptor, descriptor.length - LENGTH.end());
    return descriptor;
  }
}
