package org.sassim.testkit.trace;

import com.google.common.collect.Lists;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** A JSON object on each line. docs/tracing.md defines the members. */
final class JsonLines implements LineFormat {
  /** Goes up when a member is removed or changes its meaning, not when one is added. */
  private static final int VERSION = 1;

  @Override
  public void write(TraceEvent event, Story.Role role, Writer out) throws IOException {
    JsonWriter json = begin(event.kind().name(), out);
    writeWhenAndWhere(event.time(), Place.of(event), json);
    json.name("layer").value(event.layer().name());
    json.name("text").value(event.text());
    if (event.dwords() > 0) {
      json.name("endNs").value(event.end().toNanos());
      json.name("dwords").value(event.dwords());
      json.name("transmission").value(event.transmission());
    }
    writeRole(role, json);
    writeNote(event, role, json);
    if (event.isInvalid()) {
      json.name("invalid").value(true);
    } else if (event.primitive().isPresent()) {
      json.name("primitive").value(event.primitive().get().toString());
    } else if (event.frame().isPresent()) {
      writeFrame(event.frame().get(), json.name("frame"));
    } else if (event.transition().isPresent()) {
      TraceEvent.Transition transition = event.transition().get();
      json.name("from").value(transition.from());
      json.name("to").value(transition.to());
      json.name("clause").value(transition.clause());
    } else if (event.link().isPresent()) {
      TraceEvent.Link link = event.link().get();
      json.name("rate").value(link.rate().name());
      json.name("logicalLinks").value(link.logicalLinks());
      json.name("sata").value(link.sata());
    }
    end(json, out);
  }

  @Override
  public void write(TraceMark mark, Writer out) throws IOException {
    JsonWriter json = begin("MARK", out);
    writeWhenAndWhere(mark.time(), Place.of(mark), json);
    end(json.name("text").value(mark.text()), out);
  }

  @Override
  public void writeGap(long dropped, Writer out) throws IOException {
    end(begin("DROPPED", out).name("events").value(dropped), out);
  }

  private static JsonWriter begin(String kind, Writer out) throws IOException {
    return new JsonWriter(out)
        .beginObject()
        .name("version")
        .value(VERSION)
        .name("kind")
        .value(kind);
  }

  private static void end(JsonWriter json, Writer out) throws IOException {
    json.endObject();
    out.write('\n');
  }

  private static void writeWhenAndWhere(Duration time, Place place, JsonWriter json)
      throws IOException {
    json.name("timeNs").value(time.toNanos());
    json.name("device").value(place.device());
    if (place.phy() != Place.NO_PHY) {
      json.name("phy").value(place.phy());
      json.name("logicalLink").value(place.logicalLink());
    }
  }

  private static void writeRole(Story.Role role, JsonWriter json) throws IOException {
    if (role.connection() != null) {
      json.name("connection").value(role.connection().number);
    }
    if (!role.meaning().commands().isEmpty()) {
      writeNumbers(
          Lists.transform(role.meaning().commands(), command -> command.number),
          json.name("commands"));
    }
  }

  private static void writeNote(TraceEvent event, Story.Role role, JsonWriter json)
      throws IOException {
    Detail.Progress progress = Detail.of(event, Detail.Progress.class).orElse(null);
    if (progress != null) {
      Command command = role.meaning().commands().get(0);
      json.name("step").value(progress.step().name());
      json.name("request").value(command.isRequest);
      json.name("startNs").value(command.start.toNanos());
      if (command.whole != null) {
        json.name("partOf").value(command.whole.number);
      }
      if (command.outcome != null && progress.isEnd()) {
        json.name("outcome").value(command.outcome.text());
      }
    }
    Optional<Boolean> harms = Wording.harm(event);
    if (harms.isPresent()) {
      json.name("fault").value(harms.get());
    }
    Detail.Cabling cable = Detail.of(event, Detail.Cabling.class).orElse(null);
    if (cable != null) {
      json.name("cable").beginObject().name("change").value(cable.change().name());
      writeNumbers(cable.phys(), json.name("phys"));
      writeNumbers(cable.peerPhys(), json.name("peer").value(cable.peer()).name("peerPhys"));
      json.endObject();
    }
  }

  private static void writeNumbers(List<Integer> numbers, JsonWriter json) throws IOException {
    json.beginArray();
    for (int number : numbers) {
      json.value(number);
    }
    json.endArray();
  }

  private static void writeFrame(WireFrame frame, JsonWriter json) throws IOException {
    json.beginObject();
    json.name("kind").value(frame.kind().name());
    json.name("name").value(frame.name());
    json.name("whole").value(frame.isWhole());
    json.name("intact").value(frame.isIntact());
    json.name("bytes").value(HexFormat.of().formatHex(frame.bytes()));
    json.name("fields").beginObject();
    for (WireFrame.Field field : frame.fields()) {
      json.name(field.name()).value(field.text());
    }
    json.endObject().endObject();
  }
}
