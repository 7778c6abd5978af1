package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.io.Resources;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.sassim.domain.Trace;

/** Joins the viewer's page, its style, its scripts and a trace into one HTML file. */
final class Viewer {
  /** In the order in which they use each other. */
  private static final ImmutableList<String> SCRIPTS =
      ImmutableList.of(
          "dom",
          "model",
          "story",
          "names",
          "search",
          "panels",
          "graph",
          "camera",
          "topology",
          "tracks",
          "timeline",
          "rows",
          "lists",
          "commands",
          "rungs",
          "ladder",
          "details",
          "main");

  private Viewer() {}

  static void write(Trace trace, List<TraceMark> marks, String title, Writer out)
      throws IOException {
    out.write(
        resource("page.html")
            .replace("/* viewer.css */", resource("viewer.css") + resource("story.css")));
    out.write("<script type=\"application/json\" id=\"trace\">");
    JsonWriter json = new JsonWriter(out);
    // Without <, no name can end the script element.
    json.setHtmlSafe(true);
    new ViewerData(trace, json).write(title, marks);
    out.write("</script>\n<script>\n\"use strict\";\n");
    for (String script : SCRIPTS) {
      out.write(resource(script + ".js"));
    }
    out.write("</script>\n");
  }

  private static String resource(String name) throws IOException {
    // On the module path, only code of this module can find its resources.
    return Resources.toString(
        requireNonNull(Viewer.class.getResource(name), name), StandardCharsets.UTF_8);
  }
}
