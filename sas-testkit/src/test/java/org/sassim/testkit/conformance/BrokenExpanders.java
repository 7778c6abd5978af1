package org.sassim.testkit.conformance;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sassim.domain.ExpanderOptions;

/** Expanders that each get one thing of zoning wrong. */
final class BrokenExpanders {
  private BrokenExpanders() {}

  /** It says that it has accepted what it refuses. */
  static void agreeable(ExpanderOptions options) {
    options.smpFunctions(
        (expander, builtIn) ->
            exchange ->
                builtIn
                    .serve(exchange)
                    .map(response -> response[2] == 0 ? response : exchange.accept()));
  }

  /** Every zone group that it is told of gets access to all. */
  static void open(ExpanderOptions options) {
    misreads(options, 0x8B, request -> Arrays.fill(request, 16, request.length, (byte) 0xFF));
  }

  static void locksForEver(ExpanderOptions options) {
    misreads(options, 0x86, request -> request[7] = 0);
  }

  /** It ignores the flags of a phy, and so takes none inside the ZPSDS. */
  static void ignoresFlags(ExpanderOptions options) {
    misreads(options, 0x8A, request -> request[9] = 0x04);
  }

  static void savesNoTable(ExpanderOptions options) {
    misreads(options, 0x8B, request -> request[8] &= ~3);
  }

  static void unmirrored(ExpanderOptions options) {
    options.smpFunctions(
        (expander, builtIn) ->
            exchange -> {
              expander.setUnmirroredZoneRows(true);
              return builtIn.serve(exchange);
            });
  }

  private static void misreads(ExpanderOptions options, int function, Consumer<byte[]> mistake) {
    options.smpFunctions(
        (expander, builtIn) ->
            exchange -> {
              byte[] request = exchange.request();
              if (request[1] == (byte) function) {
                mistake.accept(request);
              }
              return builtIn.serve(exchange.withRequest(request));
            });
  }
}
