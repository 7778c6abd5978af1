package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.scenarios.Checked;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** Table 246, and requests of arbitrary bytes. */
@Checked
class SmpResultsTest {
  private static final String FUNCTIONS = "00 01 02 03 06 10 11 13 14 20 21 22 80 82 90 91 92 93";

  /** Table 245 without the results of zoning. */
  private static final Map<Integer, String> OWN_RESULTS =
      Map.of(
          0x10,
          "10 16",
          0x11,
          "10 16",
          0x13,
          "10 16 11",
          0x14,
          "10 16",
          0x20,
          "10 18 19",
          0x80,
          "04",
          0x90,
          "10 16 04 11",
          0x91,
          "10 16 04 13 12 1A",
          0x92,
          "10 16 04 14 15",
          0x93,
          "06 10 16 04 17");

  /** Each request earns its result and, as far as they can coincide, all those below it. */
  @ParameterizedTest
  @CsvSource({
    "40 00 11 01, 03",
    "40 01 00 00 00*4, 03",
    "40 02 07 00 01 00*7, 03",
    "40 02 07 00 01 00*3, 02",
    "40 02 03 03 01 00*3, 02",
    "40 82 03 00 02 00*7, 03",
    "40 82 01 00 01 00*7, 02",
    "40 06 FF 02 00*4, 03",
    "40 10 FF 03 00*5 0C 0000, 03",
    "40 10 FF 02 00*5 0C 0000, 10",
    "40 10 FF 02 00*5 FF 0000, 10",
    "40 10 FF 02 00*5 02 0000, 16",
    "40 11 FF 02 00*5 0C 0000, 10",
    "40 11 FF 02 00*5 02 0000, 16",
    "40 13 FF 02 0000 0008 00 0C 0000, 10",
    "40 13 FF 02 0000 0008 00 02 0000, 16",
    "40 13 FF 02 0000 0008 00 01 0000, 11",
    "40 13 FF 02 0000 0000 00 03 0000, 11",
    "40 13 FF 02 0000 0007 00 01 0000, 00",
    "40 14 FF 02 00*5 0C 0000, 10",
    "40 14 FF 02 00*5 02 0000, 16",
    "40 20 FF 06 00*4 0C 28 03 02 00*16, 10",
    "40 20 FF 06 00*4 02 28 03 02 00*16, 18",
    "40 20 FF 06 00*4 02 28 03 01 00*16, 19",
    "40 20 FF 06 00*4 02 28 00 01 00*16, 00",
    "40 21 FF 00 00*4, 03",
    "40 80 00 05 FFFF 00*14, 03",
    "40 80 00 04 FFFF 00*14, 04",
    "40 90 00 09 FFFF 0008 00 0C 00*30, 10",
    "40 90 00 09 FFFF 0008 00 02 00*30, 16",
    "40 90 00 09 FFFF 0008 00 01 00*30, 04",
    "40 90 00 09 0000 0008 00 01 00*30, 11",
    "40 91 00 08 FFFF 000000 0C 04 00*29, 03",
    "40 91 00 09 FFFF 000000 0C 04 00*29, 10",
    "40 91 00 09 FFFF 000000 02 04 00*29, 16",
    "40 91 00 09 FFFF 000000 00 04 00*29, 04",
    "40 91 00 09 0000 000000 00 04 00*21 70 00*7, 13",
    "40 91 00 09 0000 000000 00 0A 00*29, 13",
    "40 91 00 09 0000 000000 00 06 00*21 70 00*7, 1A",
    "40 91 00 09 0000 000000 00 00 00*21 70 00*7, 02",
    "40 92 00 09 FFFF 000000 0C 02 00*29, 10",
    "40 92 00 09 FFFF 000000 02 02 00*29, 16",
    "40 92 00 09 FFFF 000000 00 02 00*29, 04",
    "40 92 00 09 0000 000000 00 02 00*29, 14",
    "40 92 00 09 0000 000000 00 00 00*29, 02",
    "40 92 00 09 0000 000000 07 01 01 00*28, 02",
    "40 93 00 04 FFFF 000000 0C 02 02 000000 7F 00*4, 06",
    "40 93 00 04 FFFF 000000 0C 02 01 000000 7F 00*4, 10",
    "40 93 00 04 FFFF 000000 02 02 01 000000 7F 00*4, 16",
    "40 93 00 04 FFFF 000000 00 02 01 000000 7F 00*4, 04",
    "40 93 00 04 0000 000000 00 02 01 000000 7F 00*4, 17",
    "40 03 FF 01 00*4, 01",
    "40 22 FF 06 00*24, 01",
    "40 1F FF 02 00*8, 01",
    "40 C0 00 07, 01"
  })
  void theFirstResultOfTable246IsGiven(String request, String result) {
    Shelf shelf = new Shelf(options -> options.externallyConfigurable(8).vacant(2).direct(3));

    assertThat(shelf.raw(request)).startsWith(Shelf.bytes("41" + request.substring(2, 6) + result));
  }

  @ParameterizedTest
  @CsvSource({
    "40 13 00 00 00*8, 01",
    "40 90 00 00 00*36, 01",
    "40 03 FF 01 00*4, 00",
    "40 22 FF 06 00*24, 00",
    "40 22 FF 06 00*15 30 00*8, 02",
    "40 22 FF 06 00*15 01 00*8, 02"
  })
  void aSelfConfiguringExpanderHasTheOtherRouteFunctions(String request, String result) {
    assertThat(new Shelf().raw(request))
        .startsWith(Shelf.bytes("41" + request.substring(2, 6) + result));
  }

  @Test
  void theExpectedChangeCountHoldsUntilSomethingChanges() {
    Shelf shelf = new Shelf();
    SmpRequest<SmpResponse> reset =
        Smp.phyControl(Shelf.DISK_PHY, PhyOperation.LINK_RESET)
            .expectedExpanderChangeCount(shelf.jbod.changeCount());

    shelf.perform(reset);

    assertThat(shelf.smp(reset).result()).isEqualTo(SmpResult.INVALID_EXPANDER_CHANGE_COUNT);
  }

  @Property(tries = 30)
  void anyBytesGetTheStandardsAnswerAndTheExpanderGoesOn(@ForAll long seed) {
    Random random = new Random(seed);
    int kind = random.nextInt(4);
    boolean sas11 = kind >= 2;
    Shelf shelf =
        new Shelf(
            options -> {
              options.vacant(2);
              if (kind % 2 == 1) {
                options.externallyConfigurable(8);
              }
              if (sas11) {
                options.sas11();
              }
            });

    for (int i = 0; i < 200; i++) {
      byte[] request = anyRequest(random);
      Pending<byte[]> exchange = shelf.host.smp(shelf.jbod, request);
      if (request[0] == 0x40) {
        checkResponse(request, exchange.await(), sas11);
      } else {
        assertThatThrownBy(exchange::await).hasMessageContaining("without a response");
      }
    }

    shelf.perform(
        Smp.phyControl(Shelf.DISK_PHY, PhyOperation.LINK_RESET)
            .minimumRate(LinkRate.G1)
            .maximumRate(LinkRate.G2)
            .legacy());
    assertThat(shelf.smp(Smp.discover(Shelf.DISK_PHY).legacy()).attachedSasAddress())
        .isEqualTo(shelf.disk.sasAddress());
  }

  /**
   * Mostly well-formed headers and small values, or few requests would get past the first check.
   */
  private static byte[] anyRequest(Random random) {
    byte[] functions = Shelf.bytes(FUNCTIONS);
    int[] usualSizes = {4, 8, 12, 12, 20, 28, 40, 40, 1024};
    byte[] request =
        new byte
            [random.nextInt(5) == 0
                ? 4 + 4 * random.nextInt(256)
                : usualSizes[random.nextInt(usualSizes.length)]];
    int noise = random.nextInt(10);
    for (int i = 0; i < request.length; i++) {
      request[i] =
          (byte)
              (random.nextInt(9) >= noise ? 0 : random.nextInt(random.nextInt(3) == 0 ? 256 : 13));
    }
    if (random.nextInt(20) > 0) {
      request[0] = 0x40;
    }
    request[1] =
        random.nextInt(4) > 0
            ? functions[random.nextInt(functions.length)]
            : (byte) random.nextInt(256);
    if (random.nextInt(4) > 0) {
      request[2] = (byte) random.nextInt(256);
      request[3] = (byte) (request.length / 4 - 1);
    }
    return request;
  }

  private static void checkResponse(byte[] request, byte[] response, boolean sas11) {
    String what = HexFormat.of().formatHex(request) + " got " + HexFormat.of().formatHex(response);
    SmpFunction function = SmpFunction.of(request[1] & 0xFF);
    assertThat(response).as(what).startsWith((byte) 0x41, request[1]);
    if (!function.isStandard()) {
      assertThat(response).as(what).containsExactly(0x41, request[1], 0x01, 0x00);
    } else if (Bytes.contains(Shelf.bytes(FUNCTIONS), request[1])) {
      assertThat(Shelf.bytes("00 01 02 03 " + OWN_RESULTS.getOrDefault(function.code(), "")))
          .as(what)
          .contains(response[2]);
    }
    boolean hasLengthFields = !sas11 && (function.code() & 0x7F) != 0x02;
    if (hasLengthFields && request[3] != 0 && response[2] != 0x01) {
      assertThat(response[2] == 0x03)
          .as(what)
          .isEqualTo(request.length != 4 + 4 * (request[3] & 0xFF));
    }
    if (hasLengthFields && request[2] != 0) {
      assertThat(response)
          .as(what)
          .hasSize(4 + 4 * Math.min(request[2] & 0xFF, response[3] & 0xFF));
    }
  }
}
