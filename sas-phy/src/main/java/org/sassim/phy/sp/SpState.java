package org.sassim.phy.sp;

import org.sassim.phy.kernel.MachineState;

/** The states of SP (6.8.1). */
public enum SpState implements MachineState {
  SP0("SP0:OOB_COMINIT"),
  SP1("SP1:OOB_AwaitCOMX"),
  SP2("SP2:OOB_NoCOMSASTimeout"),
  SP3("SP3:OOB_AwaitCOMINIT_Sent"),
  SP4("SP4:OOB_COMSAS"),
  SP5("SP5:OOB_AwaitCOMSAS_Sent"),
  SP6("SP6:OOB_AwaitNoCOMSAS"),
  SP7("SP7:OOB_AwaitCOMSAS"),
  SP8("SP8:SAS_Start"),
  SP9("SP9:SAS_WindowNotSupported"),
  SP10("SP10:SAS_AwaitALIGN"),
  SP11("SP11:SAS_AwaitALIGN1"),
  SP12("SP12:SAS_AwaitSNW"),
  SP13("SP13:SAS_Pass"),
  SP14("SP14:SAS_Fail"),
  SP15("SP15:SAS_PHY_Ready"),
  SP16("SP16:SATA_COMWAKE"),
  SP17("SP17:SATA_AwaitCOMWAKE"),
  SP18("SP18:SATA_AwaitNoCOMWAKE"),
  SP19("SP19:SATA_AwaitALIGN"),
  SP20("SP20:SATA_AdjustSpeed"),
  SP21("SP21:SATA_TransmitALIGN"),
  SP22("SP22:SATA_PHY_Ready"),
  SP23("SP23:SATA_PM_Partial"),
  SP24("SP24:SATA_PM_Slumber"),
  SP25("SP25:SATA_PortSel"),
  SP26("SP26:SATA_SpinupHold"),
  SP27("SP27:SAS_Settings"),
  SP28("SP28:SAS_TrainSetup"),
  SP29("SP29:SAS_Train"),
  SP30("SP30:SAS_TrainingDone");

  private final String label;

  SpState(String label) {
    this.label = label;
  }

  @Override
  public String label() {
    return label;
  }
}
