package org.sassim.testkit.trace;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.time.Duration;
import java.util.HexFormat;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** A JSON object on each line. docs/tracing.md defines the members. */
final class JsonLines implements LineFormat {
  /** Goes up when a member is removed or changes its meaning, not when one is added. */
  private static final int VERSION = 1;

  @Override
  public void write(TraceEvent event, Writer out) throws IOException {
    JsonWriter json = begin(event.kind().name(), out);
    writeWhenAndWhere(event.time(), Place.of(event), json);
    json.name("layer").value(event.layer().name());
    json.name("text").value(event.text());
    if (event.dwords() > 0) {
      json.name("endNs").value(event.end().toNanos());
      json.name("dwords").value(event.dwords());
    }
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
