package org.sassim.domain.scsi.enclosure;

import com.google.common.math.IntMath;
import com.google.common.primitives.Bytes;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.transport.scsi.layout.Diagnostics;

/** The Supported SES Diagnostic Pages diagnostic page (SES-2), which lists itself too. */
record SupportedSesPages(List<DiagnosticPage> others) implements DiagnosticPage {
  @Override
  public int code() {
    return 0x0D;
  }

  @Override
  public Optional<byte[]> receive(ScsiTask task) {
    byte[] codes = Bytes.toArray(all().stream().map(DiagnosticPage::code).toList());
    int padded = IntMath.divide(codes.length, Integer.BYTES, RoundingMode.UP) * Integer.BYTES;
    return Optional.of(Bytes.concat(Diagnostics.HEADER.allocate(), Arrays.copyOf(codes, padded)));
  }

  /** The other pages and this one, in the order of their codes. */
  List<DiagnosticPage> all() {
    return Stream.concat(others.stream(), Stream.of(this))
        .sorted(Comparator.comparingInt(DiagnosticPage::code))
        .toList();
  }
}
