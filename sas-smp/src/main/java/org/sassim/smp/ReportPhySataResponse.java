package org.sassim.smp;

import com.google.common.primitives.Ints;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.layout.SmpFrame;

/** The state of an STP/SATA bridge, and of one of its affiliation contexts (10.4.3.12). */
public final class ReportPhySataResponse extends SmpResponse {
  private static final byte FIS_TYPE = 0x34;

  ReportPhySataResponse(byte[] frame) {
    super(ReportPhySata.FORMAT, frame);
  }

  /** EXPANDER CHANGE COUNT. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** PHY IDENTIFIER. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The address of the bridge. */
  public SasAddress stpSasAddress() {
    return SasAddress.of(ReportPhySata.STP_SAS_ADDRESS.getLongOrZero(fields()));
  }

  /** The 20 bytes of the initial Register - Device to Host FIS, as they came. */
  public byte[] fis() {
    return ReportPhySata.FIS.get(fields());
  }

  /**
   * The device's signature: its LBA bits 23 to 0 and then its COUNT, which is 00000101h for a disk.
   * It is empty until the FIS has come, and is also found in a FIS whose dwords are byte-swapped.
   */
  public OptionalInt signature() {
    byte[] fis = fis()[0] == FIS_TYPE ? fis() : ReportPhySata.byteSwapped(fis());
    return fis[0] == FIS_TYPE
        ? OptionalInt.of(Ints.fromBytes(fis[6], fis[5], fis[4], fis[12]))
        : OptionalInt.empty();
  }

  /** Whether the bridge has the affiliation context that was asked for. */
  public boolean affiliationsSupported() {
    return ReportPhySata.AFFILIATIONS_SUPPORTED.getOrZero(fields());
  }

  /** The initiator that has the affiliation, if AFFILIATION VALID is set. */
  public Optional<SasAddress> affiliatedInitiator() {
    return addressIf(ReportPhySata.AFFILIATION_VALID, ReportPhySata.AFFILIATED_ADDRESS);
  }

  /** The initiator that was lost, if STP I_T NEXUS LOSS OCCURRED is set. */
  public Optional<SasAddress> lostInitiator() {
    return addressIf(ReportPhySata.NEXUS_LOSS_OCCURRED, ReportPhySata.NEXUS_LOSS_ADDRESS);
  }

  /** The relative identifier of the context that is reported. */
  public int affiliationContext() {
    return ReportPhySata.CONTEXT.getOrZero(fields());
  }

  /** How many affiliations there are. */
  public int currentAffiliationContexts() {
    return ReportPhySata.CURRENT_CONTEXTS.getOrZero(fields());
  }

  /** How many affiliations there can be. */
  public int maximumAffiliationContexts() {
    return ReportPhySata.MAXIMUM_CONTEXTS.getOrZero(fields());
  }

  private Optional<SasAddress> addressIf(Flag valid, Field address) {
    return valid.getOrZero(fields())
        ? Optional.of(SasAddress.of(address.getLongOrZero(fields())))
        : Optional.empty();
  }
}
