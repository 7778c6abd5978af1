package org.sassim.testkit.launcher;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.phy.trace.Layer;

/** Reads SAS_LOG: the layers whose events are logged, and a level for a script's own loggers. */
final class LogChoice {
  private static final String PREFIX = "sas.log.";
  private static final ImmutableList<String> LAYERS =
      Arrays.stream(Layer.values())
          .map(layer -> Ascii.toLowerCase(layer.name()))
          .collect(toImmutableList());
  private static final ImmutableList<String> LEVELS =
      ImmutableList.of("error", "warn", "info", "debug", "trace");

  private LogChoice() {}

  /** The system properties that make the launcher's logback.xml follow a choice. */
  static Map<String, String> propertiesFor(String choice) throws ScriptException {
    Map<String, String> properties = new LinkedHashMap<>();
    for (String word :
        Splitter.on(',').trimResults().omitEmptyStrings().split(Ascii.toLowerCase(choice))) {
      if (LEVELS.contains(word)) {
        properties.put(PREFIX + "root", word);
      } else if (word.equals("all")) {
        LAYERS.forEach(layer -> properties.put(PREFIX + layer, "trace"));
      } else if (LAYERS.contains(word)) {
        properties.put(PREFIX + word, "trace");
      } else {
        throw new ScriptException(
            String.format(
                "sas: SAS_LOG holds \"%s\", but takes all, the layers %s and a level of %s",
                word, LAYERS, LEVELS));
      }
    }
    return properties;
  }
}
