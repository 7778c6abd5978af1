package org.sassim.testkit.trace;

import static java.util.stream.Collectors.groupingBy;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sassim.domain.Device;
import org.sassim.domain.Trace;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * A trace as the viewer's model.js reads it. Texts, lanes and frames are written once and named by
 * number, since each crosses several links.
 */
final class ViewerData {
  private static final int NONE = -1;

  /** Among how many events of its phy a mark looks for its own. */
  private static final int LOOK_BACK = 50;

  private record FrameKey(WireFrame.Kind kind, String text, ByteBuffer bytes) {}

  private record Peer(long since, Optional<Place> place) {}

  private final Trace trace;
  private final JsonWriter json;
  private final Wiring wiring;
  private final List<TraceEvent> events;
  private final ViewerStory story;
  private final Map<String, Integer> strings = new LinkedHashMap<>();
  private final Map<Place, Integer> lanes = new LinkedHashMap<>();
  private final Map<FrameKey, Integer> frameNumbers = new LinkedHashMap<>();
  private final ListMultimap<Place, Peer> peers = ArrayListMultimap.create();
  private final Supplier<Map<Place, List<Integer>>> eventsByPhy =
      Suppliers.memoize(this::indexesByPhy);
  private final List<WireFrame> frames = new ArrayList<>();

  ViewerData(Trace trace, JsonWriter json) {
    this.trace = trace;
    this.json = json;
    this.wiring = Wiring.of(trace);
    this.events = trace.events();
    this.story = new ViewerStory(trace, events, wiring);
  }

  void write(String title, List<TraceMark> marks) throws IOException {
    json.beginObject();
    json.name("title").value(title);
    json.name("seed").value(Long.toString(trace.domain().seed()));
    json.name("dropped").value(trace.dropped());
    json.name("ofFailure").value(DomainAccess.get().isOfFailure(trace));
    writeDevices();
    writeBundles();
    writeEvents();
    story.write(json, this::string);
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
    for (Wiring.Span span : wiring.spans()) {
      Wiring.Bundle bundle = span.bundle();
      Wiring.Likeness likeness = bundle.likeness();
      json.beginObject().name("from").value(likeness.from().name());
      json.name("to").value(likeness.to().name());
      json.name("fromPhys").value(Wording.ranges(bundle.fromPhys()));
      json.name("toPhys").value(Wording.ranges(bundle.toPhys()));
      json.name("width").value(bundle.fromPhys().size());
      json.name("state").value(likeness.state()).name("up").value(likeness.up());
      json.name("zones").value(likeness.zones()).name("since").value(span.since());
      json.name("until").value(span.until() == Wiring.STILL ? null : Long.valueOf(span.until()));
      json.endObject();
    }
    json.endArray();
  }

  /** One flat array, in the order in which model.js reads it. */
  private void writeEvents() throws IOException {

    long before = 0;
    json.name("events").beginArray();
    for (int index = 0; index < events.size(); index++) {
      TraceEvent event = events.get(index);
      String text = event.text();
      notePeer(event);
      json.value(event.time().toNanos() - before).value(event.duration().toNanos());
      before = event.time().toNanos();
      json.value(numberIn(lanes, Place.of(event))).value(string(event.place()));
      json.value(string(event.layer().name())).value(string(event.kind().name()));
      json.value(string(text)).value(string(Wording.label(event)));
      json.value(event.dwords()).value(story.isFault(index) ? 1 : 0);
      json.value(event.frame().map(frame -> frame(frame, text)).orElse(NONE));
      json.value(event.transition().map(transition -> string(transition.clause())).orElse(NONE));
      story.writeRole(index, json);
    }
    json.endArray();
  }

  private void writeMarks(List<TraceMark> marks) throws IOException {
    json.name("marks").beginArray();
    for (TraceMark mark :
        ImmutableList.sortedCopyOf(Comparator.comparing(TraceMark::time), marks)) {
      json.beginObject().name("time").value(mark.time().toNanos());
      json.name("lane").value(numberIn(lanes, Place.of(mark)));
      json.name("event").value(indexOf(mark));
      json.name("text").value(mark.text()).endObject();
    }
    json.endArray();
  }

  private void writeLanes() throws IOException {
    json.name("lanes").beginArray();
    for (Place place : lanes.keySet()) {
      json.beginObject().name("device").value(place.device());
      json.name("phy").value(place.phy()).name("link").value(place.logicalLink());
      json.name("peers").beginArray();
      for (Peer peer : peers.get(place)) {
        json.beginObject().name("since").value(peer.since).name("device");
        json.value(
            wiring.leadsToEnclosure(place) ? "(SES)" : peer.place.map(Place::device).orElse(null));
        json.name("lane").value(peer.place.map(lanes::get).orElse(NONE)).endObject();
      }
      json.endArray().endObject();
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

  private void notePeer(TraceEvent event) {
    List<Peer> known = peers.get(Place.of(event));
    Optional<Place> peer = wiring.peerOf(Place.of(event), event.time());
    if (known.isEmpty() || !known.get(known.size() - 1).place.equals(peer)) {
      known.add(new Peer(event.time().toNanos(), peer));
    }
  }

  /**
   * The event that a mark was made at. For any other mark, the dwords of its phy that began last
   * and were under way, or else what came last there, a transition only for want of another.
   */
  private int indexOf(TraceMark mark) {
    int made = mark.event().map(story::indexOf).orElse(NONE);
    if (made != NONE) {
      return made;
    }
    List<Integer> own = eventsByPhy.get().getOrDefault(Place.of(mark), List.of());
    List<Duration> times = Lists.transform(own, index -> events.get(index).time());
    // No time equals the key, so the search ends behind all events of that time.
    int after =
        -Collections.binarySearch(
                times, mark.time(), (time, sought) -> time.compareTo(sought) <= 0 ? -1 : 1)
            - 1;
    Comparator<TraceEvent> fitness =
        Comparator.comparing((TraceEvent event) -> event.kind() != TraceEvent.Kind.TRANSITION)
            .thenComparing(event -> event.end().compareTo(mark.time()) >= 0)
            .thenComparing(TraceEvent::time)
            .thenComparing(event -> event.dwords() > 0)
            .thenComparing(
                event ->
                    event.kind() == TraceEvent.Kind.LINK_DOWN
                        || event.kind() == TraceEvent.Kind.LINK_UP);
    return own.subList(Math.max(0, after - LOOK_BACK), after).stream()
        .max(Comparator.comparing(events::get, fitness))
        .orElse(NONE);
  }

  private Map<Place, List<Integer>> indexesByPhy() {
    return IntStream.range(0, events.size())
        .boxed()
        .collect(groupingBy(index -> Place.of(events.get(index)).physical()));
  }

  private int frame(WireFrame frame, String text) {
    int number =
        numberIn(frameNumbers, new FrameKey(frame.kind(), text, ByteBuffer.wrap(frame.bytes())));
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
