package org.sassim.expander.firmware.smp;

import java.util.Optional;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.phy.LinkRate;
import org.sassim.phy.TestPattern;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.PhyTestFunction;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;

/** PHY TEST FUNCTION (10.4.3.29). */
final class PhyTestFunctions {
  private final ExpanderChip chip;

  PhyTestFunctions(ExpanderChip chip) {
    this.chip = chip;
  }

  void serveOn(SmpServer server) {
    server.serve(
        PhyTestFunction.FORMAT,
        SmpHandler.of(this::perform)
            .refusing(SmpResult.UNKNOWN_PHY_TEST_FUNCTION, this::isUnknown)
            .refusing(
                SmpResult.PHY_TEST_FUNCTION_IN_PROGRESS,
                call -> starts(call) && phyOf(call).isTesting())
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call -> call.namesItsOwnPhy() || (starts(call) && !canTransmit(call))));
  }

  private byte[] perform(SmpCall call) {
    ChipPhy phy = phyOf(call);
    if (starts(call)) {
      // The test starts only once the response has gone out (4.10).
      call.afterSentResponse(
          () -> phy.startTest(pattern(call).orElseThrow(), rate(call).orElseThrow()));
    } else {
      call.afterResponse(phy::stopTest);
    }
    return call.accept();
  }

  /** A virtual phy has no transmitter to test. */
  private boolean isUnknown(SmpCall call) {
    return starts(call)
        ? chip.phy(call.phy()).isVirtual()
        : PhyTestFunction.TEST_FUNCTION.get(call.request()) != PhyTestFunction.STOP;
  }

  private boolean canTransmit(SmpCall call) {
    boolean sata = PhyTestFunction.SATA.get(call.request());
    int ssc = PhyTestFunction.SSC.get(call.request());
    return pattern(call).isPresent()
        && rate(call).filter(rate -> phyOf(call).supportsTest(rate, sata, ssc)).isPresent();
  }

  private ChipPhy phyOf(SmpCall call) {
    return chip.phy(call.phy());
  }

  private static boolean starts(SmpCall call) {
    return PhyTestFunction.TEST_FUNCTION.get(call.request()) == PhyTestFunction.TRANSMIT_PATTERN;
  }

  private static Optional<TestPattern> pattern(SmpCall call) {
    byte[] request = call.request();
    return TestPattern.ofFields(
        PhyTestFunction.PATTERN.get(request),
        PhyTestFunction.DWORDS_CONTROL.get(request),
        PhyTestFunction.DWORDS.getLong(request));
  }

  private static Optional<LinkRate> rate(SmpCall call) {
    return LinkRate.ofCode(PhyTestFunction.RATE.get(call.request()));
  }
}
