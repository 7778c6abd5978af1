package org.sassim.smp.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.smp.Frames.hex;
import static org.sassim.smp.Frames.zeros;

import com.google.common.primitives.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.sassim.link.SasAddress;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ConfigurePhyEvent;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.PhyControl;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.ReportPhyEvent;

class SmpServerTest {
  private static final int VACANT_PHY = 2;

  private record Device(int numberOfPhys, int expanderChangeCount, boolean isSas11)
      implements ManagedDevice {
    @Override
    public boolean isVacant(int phy, SmpCall call) {
      return phy == VACANT_PHY;
    }
  }

  private SmpServer server = serverOf(new Device(8, 0x0102, false));

  private static SmpServer serverOf(Device device) {
    SmpServer server = new SmpServer(device);
    for (FunctionFormat format :
        List.of(
            ReportGeneral.FORMAT,
            Discover.FORMAT,
            ReportPhyEvent.FORMAT,
            ConfigurePhyEvent.FORMAT,
            Gpio.READ_FORMAT,
            Gpio.WRITE_FORMAT)) {
      server.serve(format, SmpCall::accept);
    }
    server.serve(
        PhyControl.FORMAT,
        SmpHandler.of(SmpCall::accept)
            .refusing(SmpResult.SMP_FUNCTION_FAILED, call -> call.request()[10] != 0)
            .refusing(SmpResult.UNKNOWN_PHY_OPERATION, call -> call.request()[10] == 4));
    return server;
  }

  private Optional<byte[]> respond(String request) {
    return server.respond(
        hex(request),
        new SmpConnection(SasAddress.of(1), OptionalInt.of(0), 0, Runnable::run, () -> true));
  }

  private void expect(String request, String response) {
    assertThat(respond(request).orElseThrow()).as(request).isEqualTo(hex(response));
  }

  @Test
  void whatIsNoSmpRequestIsDiscarded() {
    assertThat(respond("")).isEmpty();
    assertThat(respond("41000000")).isEmpty();
    assertThat(respond("400000FF" + zeros(1024))).isEmpty();
  }

  @Test
  void anUnknownFunctionIsRefusedWhateverItsLength() {
    expect("40550007", "41550100");
  }

  @Test
  void zeroLengthFieldsStandForTheSizesOfSas11() {
    expect("40000000", "41000000 0102" + zeros(22));
    expect("40100000 00000000 00030000", "41100000 01020000 0003" + zeros(42));
    expect("40100000", "41100300");
  }

  @Test
  void theResponseIsCutButItsLengthFieldIsNot() {
    expect("40100202 00000000 00030000", "4110001A 01020000 00030000");
    expect("4010FF02 00000000 00030000", "4110001A 01020000 0003" + zeros(98));
    expect("40140002 00000000 00030000", "41140003");
  }

  @Test
  void theRequestLengthMustMatchTheFrame() {
    expect("40100203 00000000 00030000", "41100300");
    expect("40100201 00000000 00030000", "41100300");
    expect("4000", "41000300");
    expect("40000000 00", "41000300");
  }

  @Test
  void missingFieldsAreZeroAndExtraOnesAreIgnored() {
    expect("40100201 00000000", "4110001A 01020000 00000000");
    expect("40100203 00000000 00030000 FFFFFFFF", "4110001A 01020000 00030000");
  }

  @Test
  void gpioRequestsAreMeasuredByTheirRegisterCount() {
    expect("40020301 01000000", "41020000");
    expect("40020301", "41020300");
    expect("40820301 01000000 A0A0A0A0", "41820000");
    expect("40820301 02000000 A0A0A0A0", "41820300");
  }

  @Test
  void aRefusalOfALegacyRequestIsPaddedForLinux() {
    expect("40100000 00000000 00020000", "41101600" + zeros(48));
    expect("4010FF02 00000000 00020000", "41101600");
  }

  @Test
  void refusalsComeInTheOrderOfTable246() {
    expect("40910002 00070000 00080400", "41911000");
    expect("40910002 00070000 00020400", "41911600");
    expect("40910002 00070000 00010400", "41910400");
    expect("40910002 01020000 00010400", "41911300");
    expect("40910002 00000000 00010100", "41910200");
    expect("40910002 01020000 00010000", "41910000");
    expect("40930003 00070000 00080201 00000001", "41930600");
  }

  @Test
  void aWrappersRefusalTakesItsPlaceAmongTheOthers() {
    server.wrap(
        SmpFunction.PHY_CONTROL,
        inner ->
            inner.refusing(SmpResult.SMP_ZONE_VIOLATION, call -> call.requester().toLong() == 1));
    expect("40910002 00070000 00020400", "41911600");
    expect("40910002 00070000 00010400", "41912000");
  }

  @Test
  void aVendorsFunctionFollowsTheSameLengthRules() {
    server.serve(
        FunctionFormat.opaque(0x40, "ECHO"), call -> Bytes.concat(call.accept(), call.request()));
    expect("40400201 CAFEF00D", "41400002 40400201 CAFEF00D");
    expect("40400101 CAFEF00D", "41400002 40400101");
  }

  @Test
  void sas11IgnoresTheFieldsThatItReserves() {
    server = serverOf(new Device(8, 0x0102, true));
    expect("4000FF00", "41000000 0102" + zeros(22));
    expect("4010FF07 00000000 00030000", "41100000 00000000 0003" + zeros(42));
    expect("40910009 00070000 00010000" + zeros(28), "41910000");
    expect("40910002 00000000 00010000", "41910300");
    expect("4014FF02 00000000 00030000", "41140100");
  }
}
