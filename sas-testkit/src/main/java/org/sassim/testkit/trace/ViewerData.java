package org.sassim.testkit.trace;

import com.google.common.collect.ImmutableList;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.Device;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * A trace as the viewer's model.js reads it. Texts, lanes and frames are written once and named by
 * number, since each crosses several links.
 */
final class ViewerData {
  private static final int NONE = -1;

  private record FrameKey(WireFrame.Kind kind, boolean whole, ByteBuffer bytes) {}

  private final Trace trace;
  private final JsonWriter json;
  private final Wiring wiring;
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Map<Place, Integer> lanes = new LinkedHashMap<>();
  private final Map<FrameKey, Integer> frameNumbers = new LinkedHashMap<>();
  private final List<WireFrame> frames = new ArrayList<>();

  ViewerData(Trace trace, JsonWriter json) {
    this.trace = trace;
    this.json = json;
    this.wiring = new Wiring(trace.domain());
  }

  void write(String title, List<TraceMark> marks) throws IOException {
    json.beginObject();
    json.name("title").value(title);
    json.name("seed").value(Long.toString(trace.domain().seed()));
    json.name("dropped").value(trace.dropped());
    writeDevices();
    writeBundles();
    writeEvents();
    writeMarks(marks);
    writeLanes();
    writeFrames();
    json.name("report").beginArray();
    for (ReportTables.Table table : RunReport.of(trace).tables()) {
      json.beginArray();
      for (List<String> row : table.rows()) {
        writeTexts(row);
      }
      json.endArray();
    }
    json.endArray();
    json.name("strings");
    writeTexts(strings.keySet());
    json.endObject();
  }

  private void writeDevices() throws IOException {
    json.name("devices").beginArray();
    for (Device device : trace.domain().devices()) {
      json.beginObject().name("name").value(device.name());
      json.name("kind").value(Wiring.kindOf(device));
      json.name("address").value(device.sasAddress().toString());
      json.name("phys").value(device.phys().size()).endObject();
    }
    json.endArray();
  }

  private void writeBundles() throws IOException {
    json.name("bundles").beginArray();
    for (var entry : wiring.bundles().entrySet()) {
      Wiring.Bundle bundle = entry.getKey();
      json.beginObject()
          .name("from")
          .value(bundle.from().name())
          .name("to")
          .value(bundle.to().name());
      json.name("fromPhys").value(Wiring.nearPhys(entry.getValue()));
      json.name("toPhys").value(Wiring.farPhys(entry.getValue()));
      json.name("width").value(entry.getValue().size());
      json.name("state").value(bundle.state()).name("up").value(bundle.up());
      json.name("zones").value(bundle.zones()).endObject();
    }
    json.endArray();
  }

  /** One flat array, in the order in which model.js reads it. */
  private void writeEvents() throws IOException {
    ConnectionFollower connections = new ConnectionFollower(wiring);
    CommandFollower commands = new CommandFollower(wiring, (command, last) -> {});
    long before = 0;
    json.name("events").beginArray();
    for (TraceEvent event : trace.events()) {
      Connection connection = connections.follow(event);
      Command command = commands.follow(event, connection);
      json.value(event.time().toNanos() - before).value(event.duration().toNanos());
      before = event.time().toNanos();
      json.value(numberIn(lanes, Place.of(event))).value(string(event.place()));
      json.value(string(event.layer().name())).value(string(event.kind().name()));
      json.value(string(event.text())).value(string(Wording.label(event)));
      json.value(event.dwords()).value(isFault(event) ? 1 : 0);
      json.value(event.frame().map(this::frame).orElse(NONE));
      json.value(event.transition().map(transition -> string(transition.clause())).orElse(NONE));
      json.value(connection == null ? NONE : connection.number());
      json.value(command == null ? NONE : command.number());
    }
    json.endArray();
  }

  private void writeMarks(List<TraceMark> marks) throws IOException {
    json.name("marks").beginArray();
    for (TraceMark mark :
        ImmutableList.sortedCopyOf(Comparator.comparing(TraceMark::time), marks)) {
      json.beginObject().name("time").value(mark.time().toNanos());
      json.name("lane").value(numberIn(lanes, Place.of(mark)));
      json.name("text").value(mark.text()).endObject();
    }
    json.endArray();
  }

  private void writeLanes() throws IOException {
    json.name("lanes").beginArray();
    for (Place place : lanes.keySet()) {
      json.beginObject().name("device").value(place.device());
      json.name("phy").value(place.phy()).name("link").value(place.logicalLink());
      Optional<Place> peer = wiring.peerOf(place);
      json.name("peerDevice")
          .value(wiring.leadsToEnclosure(place) ? "(SES)" : peer.map(Place::device).orElse(null));
      json.name("peerLane").value(peer.map(lanes::get).orElse(NONE)).endObject();
    }
    json.endArray();
  }

  private void writeFrames() throws IOException {
    json.name("frames").beginArray();
    for (WireFrame frame : frames) {
      json.beginObject().name("kind").value(frame.kind().name());
      json.name("bytes").value(Base64.getEncoder().encodeToString(frame.bytes()));
      json.name("fields").beginArray();
      for (WireFrame.Field field : frame.fields()) {
        json.value(string(field.name())).value(string(field.text()));
        json.value(field.firstByte()).value(field.length());
      }
      json.endArray().endObject();
    }
    json.endArray();
  }

  private void writeTexts(Iterable<String> texts) throws IOException {
    json.beginArray();
    for (String text : texts) {
      json.value(text);
    }
    json.endArray();
  }

  private static boolean isFault(TraceEvent event) {
    return event.isInvalid() || event.frame().filter(frame -> !frame.isIntact()).isPresent();
  }

  private int frame(WireFrame frame) {
    int number =
        numberIn(
            frameNumbers,
            new FrameKey(frame.kind(), frame.isWhole(), ByteBuffer.wrap(frame.bytes())));
    if (number == frames.size()) {
      frames.add(frame);
    }
    return number;
  }

  private int string(String text) {
    return numberIn(strings, text);
  }

  private static <K> int numberIn(Map<K, Integer> numbers, K key) {
    return numbers.computeIfAbsent(key, unknown -> numbers.size());
  }
}
