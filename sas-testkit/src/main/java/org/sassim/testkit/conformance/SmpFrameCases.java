package org.sassim.testkit.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sassim.testkit.conformance.ExpanderBench.ALL;
import static org.sassim.testkit.conformance.ExpanderBench.DISK_PHY;
import static org.sassim.testkit.conformance.ExpanderBench.PHYS;
import static org.sassim.testkit.conformance.ExpanderBench.frame;
import static org.sassim.testkit.conformance.ExpanderBench.with;

import com.google.common.collect.ImmutableList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.sassim.domain.ExpanderOptions;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

/** What every SMP function has in common: lengths, results and their priority. */
final class SmpFrameCases {
  private static final int PHY_IDENTIFIER = 9;
  private static final int PHY_OPERATION = 10;
  private static final int RESERVED_FUNCTION = 0x3F;
  private static final int RESERVED_OPERATION = 0x7F;
  private static final int RANDOM_REQUESTS = 200;

  /** Beyond these, REPORT GENERAL has indexes that move with each request. */
  private static final int STEADY_BYTES = 60;

  /** A function of SAS-1.1, with the sizes that lengths of zero stand for. */
  private record Legacy(int function, int requestDwords, int responseBytes) {
    byte[] request() {
      byte[] request = frame(function, 0, 0, requestDwords);
      return requestDwords == 0 ? request : with(request, PHY_IDENTIFIER, DISK_PHY);
    }

    byte[] longRequest(int allocatedDwords) {
      return with(with(request(), 2, allocatedDwords), 3, requestDwords);
    }
  }

  private static final Legacy PHY_CONTROL = new Legacy(0x91, 9, 4);
  private static final ImmutableList<Legacy> FUNCTIONS =
      ImmutableList.of(
          new Legacy(0x00, 0, 28),
          new Legacy(0x01, 0, 60),
          new Legacy(0x10, 2, 52),
          new Legacy(0x11, 2, 28),
          PHY_CONTROL);

  private SmpFrameCases() {}

  static List<Case> all(Consumer<ExpanderOptions> firmware) {
    return ExpanderBench.cases(firmware)
        .add(
            "10.4.3.2.3",
            "answers a reserved function with UNKNOWN SMP FUNCTION",
            bench ->
                bench.expect(SmpResult.UNKNOWN_SMP_FUNCTION, frame(RESERVED_FUNCTION, 0, 0, 0)))
        .add(
            "10.4.3.2.4",
            "gives the SAS-1.1 response to lengths of zero",
            SmpFrameCases::legacySizes)
        .add(
            "10.4.3.2.4",
            "cuts a response to the allocated length, and alters no field",
            SmpFrameCases::truncation)
        .add(
            "10.4.3.2.5",
            "refuses a frame that does not match its REQUEST LENGTH",
            SmpFrameCases::wrongLengths)
        .add(
            "10.4.3.3.1",
            "answers any request with a well-formed response",
            SmpFrameCases::randomRequests)
        .add(
            "10.4.3.3.4",
            "has no phy whose identifier is NUMBER OF PHYS or more",
            SmpFrameCases::phyRange)
        .add(
            "10.4.3.3.4",
            "gives the first of several refusals in table 246",
            SmpFrameCases::priorities)
        .list();
  }

  private static void legacySizes(ExpanderBench bench) {
    for (Legacy function : FUNCTIONS) {
      assertThat(bench.send(function.request()))
          .as("the response to %s", SmpFunction.of(function.function))
          .startsWith(0x41, function.function, 0, 0)
          .hasSize(function.responseBytes);
    }
  }

  private static void truncation(ExpanderBench bench) {
    bench.assumeSas2();
    for (Legacy function : FUNCTIONS) {
      byte[] whole = bench.send(function.longRequest(ALL));
      int dwords = whole[3] & 0xFF;
      assertThat(whole)
          .as("the response to %s, by its RESPONSE LENGTH", SmpFunction.of(function.function))
          .hasSize(Integer.BYTES * (1 + dwords));
      for (int allocated = 1; allocated <= dwords; allocated++) {
        assertThat(bench.send(function.longRequest(allocated)))
            .as("%s with %s dwords allocated", SmpFunction.of(function.function), allocated)
            .hasSize(Integer.BYTES * (1 + allocated))
            .startsWith(
                Arrays.copyOf(whole, Math.min(STEADY_BYTES, Integer.BYTES * (1 + allocated))));
      }
    }
  }

  private static void wrongLengths(ExpanderBench bench) {
    bench.assumeSas2();
    for (Legacy function : FUNCTIONS) {
      int dwords = function.requestDwords;
      bench.expect(
          SmpResult.INVALID_REQUEST_FRAME_LENGTH,
          frame(function.function, ALL, dwords + 1, dwords));
      bench.expect(
          SmpResult.INVALID_REQUEST_FRAME_LENGTH,
          frame(function.function, ALL, dwords, dwords + 1));
    }
  }

  /** Only functions that read, so that the expander must be the same afterwards. */
  private static void randomRequests(ExpanderBench bench) {
    SplittableRandom random = new SplittableRandom(1);
    for (int count = 0; count < RANDOM_REQUESTS; count++) {
      int dwords = random.nextInt(8);
      byte[] request = frame(random.nextInt(0x24), random.nextInt(ALL + 1), dwords, dwords);
      for (int index = Integer.BYTES; index < request.length; index++) {
        request[index] = (byte) random.nextInt(random.nextBoolean() ? PHYS : ALL + 1);
      }
      assertThat(bench.send(request))
          .as("the response to %s", HexFormat.ofDelimiter(" ").formatHex(request))
          .startsWith(0x41, request[1]);
    }
    assertThat(bench.changeCount())
        .as("the change count afterwards")
        .isEqualTo(bench.general.expanderChangeCount());
  }

  private static void phyRange(ExpanderBench bench) {
    assertThat(bench.general.numberOfPhys()).as("NUMBER OF PHYS").isEqualTo(PHYS);
    assertThat(bench.discover(PHYS - 1).result())
        .as("DISCOVER of the last phy")
        .isIn(SmpResult.SMP_FUNCTION_ACCEPTED, SmpResult.PHY_VACANT);
    for (Legacy function : FUNCTIONS) {
      if (function.requestDwords > 0) {
        for (int phy : new int[] {PHYS, PHYS + 1, 0x80, 0xFF}) {
          bench.expect(SmpResult.PHY_DOES_NOT_EXIST, with(function.request(), PHY_IDENTIFIER, phy));
        }
      }
    }
  }

  private static void priorities(ExpanderBench bench) {
    bench.assumeSas2();
    byte[] request = with(PHY_CONTROL.longRequest(ALL), PHY_OPERATION, RESERVED_OPERATION);
    // Table 245 names the first result for this, and 10.4.3.28 the second.
    assertThat(SmpResult.of(bench.send(request)[2] & 0xFF))
        .as("the result for a reserved phy operation")
        .isIn(SmpResult.UNKNOWN_PHY_OPERATION, SmpResult.SMP_FUNCTION_FAILED);
    ByteBuffer.wrap(request).putShort(4, (short) (bench.changeCount() % 0xFFFF + 1));
    bench.expect(SmpResult.INVALID_EXPANDER_CHANGE_COUNT, request);
    request[PHY_IDENTIFIER] = PHYS;
    bench.expect(SmpResult.PHY_DOES_NOT_EXIST, request);
    request[3]++;
    bench.expect(SmpResult.INVALID_REQUEST_FRAME_LENGTH, request);
  }
}
