package org.manyfold.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.manyfold.input.SourceLocation;
import org.manyfold.input.Words;

/** Flags of the form NAME=VALUE. */
final class NameValueFlags {
  private NameValueFlags() {}

  static Map<String, String> of(String flag, List<String> words) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (String word : words) {
      String[] sides = word.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank()) {
        throw SourceLocation.of(flag)
            .error(
                Words.quote(word) + " is not a name and a value. Write " + flag + " NAME=VALUE.");
      }
      if (pairs.put(sides[0].strip(), sides[1]) != null) {
        throw SourceLocation.of(flag)
            .error(
                Words.quote(sides[0])
                    + " is given twice. Give it once"
                    + (flag.equals("--set") ? ", with commas between its values." : "."));
      }
    }
    return pairs;
  }
}
