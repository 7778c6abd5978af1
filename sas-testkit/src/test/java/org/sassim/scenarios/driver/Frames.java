package org.sassim.scenarios.driver;

import java.util.List;
import java.util.SplittableRandom;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Trace;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** The SSP frames of a domain from now on, as the trace words them. */
final class Frames {
  private final Trace trace;

  Frames(Domain domain) {
    trace =
        domain.trace(
            TraceFilter.ALL
                .layers(Layer.TRANSPORT)
                .kinds(TraceEvent.Kind.TRANSMITTED, TraceEvent.Kind.RECEIVED)
                .and(event -> event.text().contains(" tag ")));
  }

  List<String> sentBy(Device device) {
    return texts(device, TraceEvent.Kind.TRANSMITTED);
  }

  List<String> receivedBy(Device device) {
    return texts(device, TraceEvent.Kind.RECEIVED);
  }

  /** The task management functions that a host sent, by name. */
  List<String> functionsOf(Device host) {
    return sentBy(host).stream()
        .filter(text -> text.startsWith("TASK"))
        .map(text -> text.replaceAll("TASK: | of$", ""))
        .toList();
  }

  private List<String> texts(Device device, TraceEvent.Kind kind) {
    return trace.events().stream()
        .filter(event -> event.kind() == kind && event.device().equals(device.name()))
        .map(event -> event.text().replaceAll(" tag \\d+", ""))
        .toList();
  }

  static byte[] randomBytes(int length, long seed) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }
}
