package org.sassim.testkit.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sassim.domain.Initiator;

/** Two hosts of a cluster fence each other with sg_persist. */
class FencingTest {
  private static final int RESERVATION_CONFLICT = 24;

  @RegisterExtension final Rack rack = new Rack();

  @Test
  void eachHostFencesTheOther() {
    out(rack.host, "--register --param-sark=a");
    out(rack.guest, "--register --param-sark=b");
    out(rack.host, "--reserve --param-rk=a --prout-type=5");
    assertThat(List.of(write(rack.host), write(rack.guest))).containsExactly(0, 0);

    out(rack.guest, "--preempt-abort --param-rk=b --param-sark=a --prout-type=5");
    assertThat(List.of(write(rack.host), write(rack.guest)))
        .containsExactly(RESERVATION_CONFLICT, 0);
    assertThat(rack.attempt(rack.host, "sg_turs -v", rack.disk).err())
        .contains("Registrations preempted");

    out(rack.host, "--register --param-sark=a");
    out(rack.host, "--preempt-abort --param-rk=a --param-sark=b --prout-type=5");
    assertThat(List.of(write(rack.host), write(rack.guest)))
        .containsExactly(0, RESERVATION_CONFLICT);
    rack.run("sg_persist --read-full-status", rack.disk)
        .shows(
            "PR generation=0x5",
            "Key=0xa",
            "Relative port address: 0x1",
            "<< Reservation holder >>",
            "scope: LU_SCOPE, type: Write Exclusive, registrants only",
            "SAS address: 0x" + Rack.hex(rack.host));
  }

  @Test
  void theCapabilitiesNameAllSixTypes() {
    rack.run("sg_persist --report-capabilities", rack.disk)
        .shows(
            "Compatible Reservation Handling(CRH): 1",
            "Specify Initiator Ports Capable(SIP_C): 0",
            "All Target Ports Capable(ATP_C): 1",
            "Persist Through Power Loss Capable(PTPL_C): 1",
            "Write Exclusive, all registrants: 1",
            "Exclusive Access, registrants only: 1",
            "Write Exclusive, registrants only: 1",
            "Exclusive Access: 1",
            "Write Exclusive: 1",
            "Exclusive Access, all registrants: 1");
  }

  private void out(Initiator from, String arguments) {
    rack.run(from, "sg_persist --out " + arguments, rack.disk);
  }

  private int write(Initiator from) {
    String file = rack.bridge().path(from, rack.disk).toString();
    return rack.attempt("sg_raw --send=512 --infile=/dev/zero " + file + " 0a 00 00 00 01 00")
        .status();
  }
}
