package org.sassim.phy.sp;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineTransition;

/** The transitions of SP (6.8). */
public enum SpTransition implements MachineTransition<SpState> {
  ANY_TO_SP0(null, SpState.SP0, "6.8.1"),
  ANY_TO_SP25(null, SpState.SP25, "6.8.1"),
  SP0_TO_SP1(SpState.SP0, SpState.SP1, "6.8.3.2.2"),
  SP0_TO_SP3(SpState.SP0, SpState.SP3, "6.8.3.2.3"),
  SP0_TO_SP4(SpState.SP0, SpState.SP4, "6.8.3.2.4"),
  SP1_TO_SP0(SpState.SP1, SpState.SP0, "6.8.3.3.2"),
  SP1_TO_SP4(SpState.SP1, SpState.SP4, "6.8.3.3.3"),
  SP2_TO_SP0(SpState.SP2, SpState.SP0, "6.8.3.4.2"),
  SP2_TO_SP4(SpState.SP2, SpState.SP4, "6.8.3.4.3"),
  SP3_TO_SP4(SpState.SP3, SpState.SP4, "6.8.3.5.2"),
  SP4_TO_SP5(SpState.SP4, SpState.SP5, "6.8.3.6.2"),
  SP4_TO_SP6(SpState.SP4, SpState.SP6, "6.8.3.6.3"),
  SP4_TO_SP7(SpState.SP4, SpState.SP7, "6.8.3.6.4"),
  SP5_TO_SP6(SpState.SP5, SpState.SP6, "6.8.3.7.2"),
  SP6_TO_SP0(SpState.SP6, SpState.SP0, "6.8.3.8.2"),
  SP6_TO_SP8(SpState.SP6, SpState.SP8, "6.8.3.8.3"),
  SP7_TO_SP2(SpState.SP7, SpState.SP2, "6.8.3.9.2"),
  SP7_TO_SP6(SpState.SP7, SpState.SP6, "6.8.3.9.3"),
  SP7_TO_SP16(SpState.SP7, SpState.SP16, "6.8.3.9.4"),
  SP7_TO_SP26(SpState.SP7, SpState.SP26, "6.8.3.9.5"),
  SP8_TO_SP0(SpState.SP8, SpState.SP0, "6.8.4.2.2"),
  SP8_TO_SP1(SpState.SP8, SpState.SP1, "6.8.4.2.3"),
  SP8_TO_SP9(SpState.SP8, SpState.SP9, "6.8.4.2.4"),
  SP8_TO_SP10(SpState.SP8, SpState.SP10, "6.8.4.2.5"),
  SP8_TO_SP27(SpState.SP8, SpState.SP27, "6.8.4.2.6"),
  SP9_TO_SP14(SpState.SP9, SpState.SP14, "6.8.4.3.2"),
  SP10_TO_SP0(SpState.SP10, SpState.SP0, "6.8.4.4.2"),
  SP10_TO_SP11(SpState.SP10, SpState.SP11, "6.8.4.4.3"),
  SP10_TO_SP12(SpState.SP10, SpState.SP12, "6.8.4.4.4"),
  SP10_TO_SP14(SpState.SP10, SpState.SP14, "6.8.4.4.5"),
  SP11_TO_SP0(SpState.SP11, SpState.SP0, "6.8.4.5.2"),
  SP11_TO_SP12(SpState.SP11, SpState.SP12, "6.8.4.5.3"),
  SP11_TO_SP14(SpState.SP11, SpState.SP14, "6.8.4.5.4"),
  SP12_TO_SP0(SpState.SP12, SpState.SP0, "6.8.4.6.2"),
  SP12_TO_SP13(SpState.SP12, SpState.SP13, "6.8.4.6.3"),
  SP13_TO_SP0(SpState.SP13, SpState.SP0, "6.8.4.7.2"),
  SP13_TO_SP8(SpState.SP13, SpState.SP8, "6.8.4.7.3"),
  SP13_TO_SP15(SpState.SP13, SpState.SP15, "6.8.4.7.4"),
  SP14_TO_SP1(SpState.SP14, SpState.SP1, "6.8.4.8.2"),
  SP14_TO_SP8(SpState.SP14, SpState.SP8, "6.8.4.8.3"),
  SP15_TO_SP0(SpState.SP15, SpState.SP0, "6.8.4.9.2"),
  SP27_TO_SP0(SpState.SP27, SpState.SP0, "6.8.4.10.2"),
  SP27_TO_SP1(SpState.SP27, SpState.SP1, "6.8.4.10.3"),
  SP27_TO_SP8(SpState.SP27, SpState.SP8, "6.8.4.10.4"),
  SP27_TO_SP28(SpState.SP27, SpState.SP28, "6.8.4.10.5"),
  SP28_TO_SP0(SpState.SP28, SpState.SP0, "6.8.4.11.2"),
  SP28_TO_SP29(SpState.SP28, SpState.SP29, "6.8.4.11.3"),
  SP29_TO_SP0(SpState.SP29, SpState.SP0, "6.8.4.12.2"),
  SP29_TO_SP1(SpState.SP29, SpState.SP1, "6.8.4.12.3"),
  SP29_TO_SP30(SpState.SP29, SpState.SP30, "6.8.4.12.4"),
  SP29_TO_SP28(SpState.SP29, SpState.SP28, "6.8.4.12.5"),
  SP30_TO_SP0(SpState.SP30, SpState.SP0, "6.8.4.13.2"),
  SP30_TO_SP1(SpState.SP30, SpState.SP1, "6.8.4.13.3"),
  SP30_TO_SP28(SpState.SP30, SpState.SP28, "6.8.4.13.4"),
  SP30_TO_SP15(SpState.SP30, SpState.SP15, "6.8.4.13.5"),
  SP16_TO_SP17(SpState.SP16, SpState.SP17, "6.8.5.2.2"),
  SP17_TO_SP0(SpState.SP17, SpState.SP0, "6.8.5.3.2"),
  SP17_TO_SP18(SpState.SP17, SpState.SP18, "6.8.5.3.3"),
  SP18_TO_SP0(SpState.SP18, SpState.SP0, "6.8.5.4.2"),
  SP18_TO_SP19(SpState.SP18, SpState.SP19, "6.8.5.4.3"),
  SP19_TO_SP0(SpState.SP19, SpState.SP0, "6.8.5.5.2"),
  SP19_TO_SP20(SpState.SP19, SpState.SP20, "6.8.5.5.3"),
  SP20_TO_SP0(SpState.SP20, SpState.SP0, "6.8.5.6.2"),
  SP20_TO_SP21(SpState.SP20, SpState.SP21, "6.8.5.6.3"),
  SP21_TO_SP0(SpState.SP21, SpState.SP0, "6.8.5.7.2"),
  SP21_TO_SP22(SpState.SP21, SpState.SP22, "6.8.5.7.3"),
  SP22_TO_SP0(SpState.SP22, SpState.SP0, "6.8.5.8.2"),
  SP22_TO_SP23(SpState.SP22, SpState.SP23, "6.8.5.8.3"),
  SP22_TO_SP24(SpState.SP22, SpState.SP24, "6.8.5.8.4"),
  SP23_TO_SP0(SpState.SP23, SpState.SP0, "6.8.5.9.2"),
  SP23_TO_SP16(SpState.SP23, SpState.SP16, "6.8.5.9.3"),
  SP23_TO_SP18(SpState.SP23, SpState.SP18, "6.8.5.9.4"),
  SP24_TO_SP0(SpState.SP24, SpState.SP0, "6.8.5.10.2"),
  SP24_TO_SP16(SpState.SP24, SpState.SP16, "6.8.5.10.3"),
  SP24_TO_SP18(SpState.SP24, SpState.SP18, "6.8.5.10.4"),
  SP25_TO_SP1(SpState.SP25, SpState.SP1, "6.8.6.2"),
  SP26_TO_SP0(SpState.SP26, SpState.SP0, "6.8.7.2");

  private final Edge<SpState> edge;

  SpTransition(@Nullable SpState from, SpState to, String clause) {
    this.edge = new Edge<>(from, to, clause);
  }

  @Override
  public Edge<SpState> edge() {
    return edge;
  }
}
