package org.manyfold.study;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.manyfold.expr.Parser;
import org.manyfold.input.Entry;
import org.manyfold.input.Numbers;
import org.manyfold.input.Problems;
import org.manyfold.input.Words;
import org.manyfold.input.YamlReader;

/** The entries of a study file that was read without fault, each in one line of one spelling. */
final class Definitions {
  private static final int ITEMS_LISTED = 12;

  private final Entry root;

  Definitions(StudySource source) {
    root = YamlReader.read(source.file(), source.text(), new Problems());
  }

  /** The entries under some keys, from the top of the file. */
  private Stream<Entry> under(String... keys) {
    Stream<Entry> entries = root.entries().stream();
    for (String key : keys) {
      entries =
          entries
              .filter(entry -> Words.fold(entry.key().text()).equals(key))
              .flatMap(entry -> entry.entries().stream());
    }
    return entries;
  }

  List<String> lines(String section) {
    return under(section)
        .map(entry -> line(entry, entry.isText() && !section.equals("outcomes") ? " = " : ": "))
        .toList();
  }

  List<String> indices() {
    return under("model", "indices").map(entry -> line(entry, " = 1 to ")).toList();
  }

  /** The parameters that hold more than one number. */
  List<String> arrays() {
    return under("model", "parameters")
        .filter(entry -> entry.isList() || entry.key().text().contains("["))
        .map(entry -> line(entry, " = "))
        .toList();
  }

  private static String line(Entry entry, String link) {
    return entry.key().text().strip() + link + value(entry);
  }

  private static String value(Entry entry) {
    if (entry.isMapping()) {
      return entry.entries().stream()
          .map(each -> line(each, ": "))
          .collect(joining(", ", "{", "}"));
    }
    if (entry.isList()) {
      int more = entry.items().size() - ITEMS_LISTED;
      return entry.items().stream()
          .limit(ITEMS_LISTED)
          .map(Definitions::value)
          .collect(joining(", ", "[", more > 0 ? ", and " + Numbers.count(more) + " more]" : "]"));
    }
    return entry.isBlank() ? "" : Parser.parse(entry.text(), entry::place).canonical();
  }
}
