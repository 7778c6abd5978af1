package org.sassim.scenarios.scsi;

import static org.sassim.scenarios.scsi.DiskRig.hex;
import static org.sassim.scenarios.scsi.DiskRig.outcome;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.sassim.domain.Enclosure;
import org.sassim.domain.Initiator;
import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;

/** One host's dealings with an enclosure, in the bytes of SES-2. */
record Ses(Initiator host, Enclosure enclosure) {
  /** After the page's header and the overall element. */
  private static final int FIRST_SLOT = 12;

  String takeAttention() {
    return outcome(host.scsi(enclosure, ScsiRequest.testUnitReady()).await());
  }

  ScsiResult receive(int code) {
    return host.scsi(enclosure, ScsiRequest.of(0x1C, 1, code, 0x40, 0, 0).withDataIn(0x4000))
        .await();
  }

  byte[] page(int code) {
    return receive(code).data();
  }

  String send(byte[] page) {
    return outcome(
        host.scsi(
                enclosure,
                ScsiRequest.of(0x1D, 0x10, 0, page.length >> 8, page.length & 0xFF, 0)
                    .withDataOut(page))
            .await());
  }

  /** A slot's status element in hex. */
  String slot(int slot) {
    int at = FIRST_SLOT + 4 * slot;
    return HexFormat.of().formatHex(page(2), at, at + 4);
  }

  String control(int slot, String element) {
    int length = page(2).length;
    return send(
        ByteBuffer.allocate(length)
            .putInt(0x0200_0000 | (length - 4))
            .put(FIRST_SLOT + 4 * slot, hex(element))
            .array());
  }

  SasAddress addressIn(int slot) {
    return SasAddress.of(ByteBuffer.wrap(page(0x0A)).getLong(8 + 36 * slot + 20));
  }
}
