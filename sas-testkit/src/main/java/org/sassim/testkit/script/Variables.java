package org.sassim.testkit.script;

import com.google.common.base.Ascii;
import com.google.common.base.CaseFormat;
import com.google.common.base.Splitter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Gives each device and chassis a Java name, which is its own name where that can be. */
final class Variables {
  private static final String KEYWORDS =
      "abstract assert boolean break byte case catch char class const continue default do double"
          + " else enum extends false final finally float for goto if implements import instanceof"
          + " int interface long native new null package private protected public record return"
          + " short static strictfp super switch synchronized this throw throws transient true try"
          + " var void volatile while yield";

  /** The names that the script uses itself, or that would hide a package. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "domain|options|phy|saved|wiring|hardware|disk|i|java|org|(address|addresses|numbers)\\d*|"
              + KEYWORDS.replace(' ', '|'));

  private static final Splitter WORDS = Splitter.onPattern("[^A-Za-z0-9]+").omitEmptyStrings();

  private final Map<Object, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  String of(Object part) {
    return names.computeIfAbsent(part, unused -> choose(part));
  }

  private String choose(Object part) {
    StringBuilder joined = new StringBuilder();
    for (String word : WORDS.split(part.toString())) {
      char first = word.charAt(0);
      joined.append(joined.isEmpty() ? Ascii.toLowerCase(first) : Ascii.toUpperCase(first));
      joined.append(word, 1, word.length());
    }
    String kind = part.getClass().getSimpleName();
    String wish = joined.toString();
    if (wish.isEmpty() || Character.isDigit(wish.charAt(0))) {
      wish = CaseFormat.UPPER_CAMEL.to(CaseFormat.LOWER_CAMEL, kind) + wish;
    } else if (RESERVED.matcher(wish).matches()) {
      wish += kind;
    }
    String name = wish;
    for (int number = 2; !taken.add(name); number++) {
      name = wish + "_" + number;
    }
    return name;
  }
}
