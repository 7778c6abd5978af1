package org.sassim.smp;

import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.transport.layout.Fis;

/** The state of an STP/SATA bridge, and of one of its affiliation contexts (10.4.3.12). */
public final class ReportPhySataResponse extends SmpResponse {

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
    byte[] fis = isRegisterFis(fis()) ? fis() : ReportPhySata.byteSwapped(fis());
    return isRegisterFis(fis)
        ? OptionalInt.of((int) (Fis.lba(fis) << Byte.SIZE | (Fis.COUNT.get(fis) & 0xFF)))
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

  private static boolean isRegisterFis(byte[] fis) {
    return Fis.TYPE.get(fis) == Fis.REGISTER_DEVICE_TO_HOST;
  }

  private Optional<SasAddress> addressIf(Flag valid, Field address) {
    return valid.getOrZero(fields())
        ? Optional.of(SasAddress.of(address.getLongOrZero(fields())))
        : Optional.empty();
  }
}
