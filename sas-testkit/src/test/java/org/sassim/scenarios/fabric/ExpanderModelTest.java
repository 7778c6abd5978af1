package org.sassim.scenarios.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.scenarios.fabric.Shelf.DISK_PHY;
import static org.sassim.scenarios.fabric.Shelf.bytes;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.model.ModelException;
import org.sassim.scenarios.Checked;
import org.sassim.scenarios.CheckedDomains;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** A user's model in place of the SMP functions, or around them. */
@Checked
class ExpanderModelTest {
  private static final SmpFunction VENDORS = SmpFunction.of(0x40);

  @Test
  void aVendorsFunctionStandsBesideTheStandardOnes() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunction(
                    VENDORS,
                    exchange ->
                        exchange.accept(
                            Bytes.concat(
                                Longs.toByteArray(exchange.requester().toLong()),
                                new byte[] {
                                  (byte) exchange.connectionPhy().orElseThrow(),
                                  exchange.request()[4]
                                }))));

    assertThat(shelf.raw("40 40 00 01 77 000000"))
        .isEqualTo(bytes("41 40 00 03 5000000000000A00 00 77 0000"));
    assertThat(shelf.raw("40 40 01 01 77 000000")).isEqualTo(bytes("41 40 00 03 50000000"));
    assertThat(shelf.smp(Smp.reportGeneral()).numberOfPhys()).isEqualTo(12);
  }

  @Test
  void aWrapperChangesRequestsAndResponses() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange ->
                            exchange.function() != VENDORS
                                ? builtIn.serve(exchange)
                                : builtIn
                                    .serve(exchange.withRequest(Smp.discover(DISK_PHY).bytes()))
                                    .map(phy -> exchange.accept(Arrays.copyOfRange(phy, 24, 32)))));

    assertThat(shelf.raw("40 40 FF 00")).isEqualTo(bytes("41 40 00 02 5000000000000D00"));
  }

  @Test
  void laterOptionsWrapEarlierOnes() {
    Shelf shelf =
        new Shelf(
            options ->
                options
                    .smpFunction(VENDORS, exchange -> exchange.refuse(SmpResult.BUSY))
                    .smpFunctions(
                        (expander, earlier) ->
                            exchange ->
                                earlier
                                    .serve(exchange)
                                    .map(
                                        response ->
                                            exchange.function() == VENDORS
                                                ? exchange.accept(response)
                                                : response)));

    assertThat(shelf.raw("40 40 FF 00")).isEqualTo(bytes("41 40 00 01 41 40 05 00"));
  }

  @ParameterizedTest
  @CsvSource({"1899, true", "1901, false"})
  void blockingCodeHas1900Microseconds(int microseconds, boolean answered) {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange ->
                            expander
                                .scheduler()
                                .compute(
                                    "slow firmware",
                                    () -> {
                                      if (exchange.function() == SmpFunction.PHY_CONTROL) {
                                        expander
                                            .scheduler()
                                            .sleep(Duration.ofNanos(1000L * microseconds));
                                      }
                                      return builtIn.serve(exchange).await();
                                    })));
    if (!answered) {
      CheckedDomains.excuse(shelf.jbod);
    }
    List<SmpResponse> responses = new ArrayList<>();

    shelf
        .host
        .smp(shelf.jbod, Smp.phyControl(DISK_PHY, PhyOperation.DISABLE))
        .onSuccess(responses::add);
    shelf.domain.settle();

    assertThat(responses).hasSize(answered ? 1 : 0);
    assertThat(shelf.discover(DISK_PHY).negotiatedLogicalLinkRate())
        .isEqualTo(NegotiatedRate.DISABLED);
  }

  @Test
  void aFailedResultBreaksTheConnection() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange ->
                            builtIn.serve(
                                exchange.function() == VENDORS
                                    ? exchange.withRequest(new byte[4])
                                    : exchange)));
    Duration start = shelf.domain.now();

    assertThatThrownBy(() -> shelf.raw("40 40 00 00")).hasMessageContaining("without a response");
    assertThat(shelf.domain.now().minus(start)).isLessThan(Duration.ofNanos(10_000));
  }

  @Test
  void aModelMayResetThePhyThatCarriesItsResponse() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.function() != VENDORS) {
                            return builtIn.serve(exchange);
                          }
                          exchange.afterResponse(
                              () ->
                                  expander
                                      .scheduler()
                                      .delay(Duration.ofNanos(10_000))
                                      .onSuccess(done -> expander.phy(0).linkReset()));
                          return expander.scheduler().completed(exchange.accept());
                        }));

    shelf.perform(Smp.request(bytes("40 40 00 00")));

    assertThat(shelf.discover(0).reason()).isEqualTo(ResetReason.LINK_RESET);
  }

  @Test
  void aModelLosesItsStateWithThePower() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) -> {
                      byte[] calls = {0};
                      return exchange ->
                          exchange.function() == VENDORS
                              ? expander.scheduler().completed(exchange.accept(++calls[0]))
                              : builtIn.serve(exchange);
                    }));
    shelf.raw("40 40 00 00");
    assertThat(shelf.raw("40 40 00 00")).endsWith(bytes("02 000000"));

    shelf.jbod.powerOff();
    shelf.jbod.powerOn();
    shelf.domain.settle();

    assertThat(shelf.raw("40 40 00 00")).endsWith(bytes("01 000000"));
  }

  @Test
  void whatAModelThrowsNamesDeviceAndSeed() {
    Shelf shelf =
        new Shelf(
            options ->
                options.smpFunctions(
                    (expander, builtIn) ->
                        exchange -> {
                          if (exchange.function() == VENDORS) {
                            throw new ArithmeticException("planted");
                          }
                          return builtIn.serve(exchange);
                        }));

    CheckedDomains.excuse(shelf.jbod);

    assertThatThrownBy(() -> shelf.raw("40 40 00 00"))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll("jbod", "seed")
        .hasRootCauseMessage("planted");
    assertThat(shelf.smp(Smp.reportGeneral()).isAccepted()).isTrue();
  }

  @Test
  void aResponseThatCannotBeAFrameIsTheModelsFault() {
    Shelf shelf = new Shelf(options -> options.smpFunction(VENDORS, exchange -> new byte[5]));

    assertThatThrownBy(() -> shelf.raw("40 40 00 00"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("jbod")
        .rootCause()
        .hasMessageContaining("multiple of 4");
  }
}
