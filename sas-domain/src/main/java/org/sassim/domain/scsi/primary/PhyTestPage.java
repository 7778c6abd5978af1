package org.sassim.domain.scsi.primary;

import com.google.common.primitives.Longs;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.diagnostic.DiagnosticPage;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.Senses;

/**
 * The Protocol-Specific diagnostic page (10.2.9.2). A test runs on another phy than the one that
 * received the page, and starts once the command's status has had its ACK (4.10).
 */
public record PhyTestPage(List<TargetPhy> phys) implements DiagnosticPage {
  private static final Layout PAGE =
      new Layout("Protocol-Specific diagnostic page (table 229)", 32).including(Diagnostics.HEADER);
  private static final Field PROTOCOL = PAGE.bits("PROTOCOL IDENTIFIER", 1, 3, 0);
  private static final Field PHY = PAGE.oneByte("PHY IDENTIFIER", 4);
  private static final Field FUNCTION = PAGE.oneByte("PHY TEST FUNCTION", 5);
  private static final Field PATTERN = PAGE.oneByte("PHY TEST PATTERN", 6);
  private static final Flag SATA = PAGE.bit("PHY TEST PATTERN SATA", 7, 6);
  private static final Field SSC = PAGE.bits("PHY TEST PATTERN SSC", 7, 5, 4);
  private static final Field RATE = PAGE.bits("PHY TEST PATTERN PHYSICAL LINK RATE", 7, 3, 0);
  private static final Field DWORDS_CONTROL = PAGE.oneByte("PHY TEST PATTERN DWORDS CONTROL", 11);
  private static final Field DWORDS = PAGE.bytes("PHY TEST PATTERN DWORDS", 12, 19);
  private static final int STOP = 0;
  private static final int TRANSMIT_PATTERN = 1;

  /** The bits of DWORDS CONTROL stand for the eight characters, from the highest down. */
  private static final int FIRST_IS_CONTROL = 0x80;

  private static final byte K28_5 = (byte) 0xBC;

  @Override
  public int code() {
    return 0x3F;
  }

  @Override
  public Sense send(ScsiTask task, byte[] page) {
    if (page.length != PAGE.length()) {
      return Senses.inList(Diagnostics.PAGE_LENGTH, 0);
    }
    if (PROTOCOL.get(page) != PageFormat.SAS) {
      return Senses.inList(PROTOCOL, 0);
    }
    if (PHY.get(page) >= phys.size()) {
      return Senses.inList(PHY, 0);
    }
    TargetPhy phy = phys.get(PHY.get(page));
    return switch (FUNCTION.get(page)) {
      case STOP -> {
        phy.management().stopTest();
        yield Sense.NONE;
      }
      case TRANSMIT_PATTERN ->
          TaskServices.hasDataFrom(task, phy)
              ? Senses.inList(PHY, 0)
              : start(task, page, phy.management());
      default -> Senses.inList(FUNCTION, 0);
    };
  }

  private static Sense start(ScsiTask task, byte[] page, PhyManagement phy) {
    if (phy.isTesting()) {
      return Senses.illegalRequest(AdditionalSense.PHY_TEST_FUNCTION_IN_PROGRESS);
    }
    Optional<TestPattern> pattern =
        TestPattern.ofFields(PATTERN.get(page), DWORDS_CONTROL.get(page), DWORDS.getLong(page));
    Optional<LinkRate> rate =
        LinkRate.ofCode(RATE.get(page)).filter(asked -> phy.supportsTest(asked, false, 0));
    if (pattern.isEmpty() || rate.isEmpty()) {
      return Senses.inList(pattern.isEmpty() ? PATTERN : RATE, 0);
    }
    if (!phy.supportsTest(rate.get(), SATA.get(page), SSC.get(page))) {
      return Senses.inList(SATA.get(page) ? SATA : SSC, 0);
    }
    if (needsStp(pattern.get())) {
      return Senses.inList(DWORDS, 0);
    }
    TaskServices.afterResponseAck(task, () -> phy.startTest(pattern.get(), rate.get()));
    return Sense.NONE;
  }

  /** A phy without STP has no control character but K28.5 (10.2.9.2). */
  private static boolean needsStp(TestPattern pattern) {
    byte[] characters = Longs.toByteArray(pattern.dwords());
    for (int i = 0; i < characters.length; i++) {
      boolean isControl = (pattern.dwordsControl() & (FIRST_IS_CONTROL >> i)) != 0;
      if (isControl && characters[i] != K28_5) {
        return true;
      }
    }
    return false;
  }
}
