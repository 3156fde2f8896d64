package org.manyfold.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads YAML 1.2 into entries. It works from parser events, so nothing is ever constructed. */
public final class YamlReader {
  private record Anchored(YamlNode entry, int values) {}

  private final YamlText text;
  private final Iterator<Event> events;
  private final Diagnostics diagnostics;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;
  private int aliases;

  private YamlReader(YamlText text, String prepared, Diagnostics diagnostics) {
    this.text = text;
    this.diagnostics = diagnostics;
    LoadSettings settings = LoadSettings.builder().setBufferSize(prepared.length() + 2).build();
    events = new Parse(settings).parseString(prepared).iterator();
  }

  /** Throws if the text is not YAML; faults that leave it readable go to {@code problems}. */
  public static YamlNode read(String file, String content, Diagnostics diagnostics) {
    YamlText text = new YamlText(file, content);
    String prepared = text.prepared(diagnostics);
    diagnostics.throwIfAny();
    try {
      return new YamlReader(text, prepared, diagnostics).document(file);
    } catch (MarkedYamlEngineException e) {
      SourceLocation location = text.place(e.getProblemMark());
      String complaint = Words.printable(e.getProblem());
      throw location.error(
          "not valid YAML: " + complaint + ". " + text.remedy(location, complaint));
    } catch (ReaderException e) {
      int offset = Math.max(0, content.indexOf(e.getCodePoint()));
      throw text.locate(new SourceLocation(file, 1, 1), content, offset)
          .error(
              String.format(
                  Locale.ROOT,
                  "the character U+%04X is not allowed in YAML. Remove it, and save the file as"
                      + " UTF-8.",
                  e.getCodePoint()));
    } catch (InputException e) {
      throw e;
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new SourceLocation(file, 1, 1)
          .error(
              "not valid YAML: "
                  + Words.quote(String.valueOf(e.getMessage()))
                  + ". Check its quotes and directives.");
    }
  }

  private YamlNode document(String file) {
    events.next();
    if (events.next().getEventId() != Event.ID.DocumentStart) {
      throw new SourceLocation(file, 1, 1)
          .error("the file is empty. Start from an example: manyfold new NAME");
    }
    YamlNode root = value(events.next(), 0);
    events.next();
    Event after = events.next();
    if (after.getEventId() != Event.ID.StreamEnd && !value(events.next(), 0).isBlank()) {
      throw place(after).error("a second YAML document starts here. Keep one study in a file.");
    }
    return root;
  }

  private YamlNode value(Event event, int depth) {
    if (depth > Limits.YAML_DEPTH) {
      throw place(event)
          .error("this is nested more than " + Limits.YAML_DEPTH + " deep. Check the brackets.");
    }
    int before = values;
    YamlNode entry =
        event instanceof AliasEvent alias
            ? alias(alias)
            : event instanceof ScalarEvent scalar
                ? scalar(scalar)
                : collection((CollectionStartEvent) event, depth);
    if (++values > Limits.YAML_VALUES) {
      throw place(event)
          .error(
              "the file has more than "
                  + Numbers.count(Limits.YAML_VALUES)
                  + " values, with aliases written out. Put long lists of points in a CSV file.");
    }
    ((NodeEvent) event)
        .getAnchor()
        .filter(anchor -> !(event instanceof AliasEvent))
        .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(entry, values - before)));
    return entry;
  }

  private YamlNode alias(AliasEvent event) {
    Anchored target = anchors.get(event.getAlias().getValue());
    if (target == null) {
      throw place(event)
          .error(
              "YAML reads * at the start of a value as an alias, and no anchor has this name."
                  + " Remove the *.");
    }
    if (++aliases > Limits.YAML_ALIASES) {
      throw place(event)
          .error(
              "the file has more than "
                  + Limits.YAML_ALIASES
                  + " aliases. Use parameters instead.");
    }
    values += target.values();
    return target.entry();
  }

  private YamlNode scalar(ScalarEvent event) {
    refuseTag(event, event.getTag());
    String value = YamlText.restore(event.getValue());
    SourceLocation mark = place(event);
    ScalarStyle style = event.getScalarStyle();
    SourceLocation start =
        style == ScalarStyle.LITERAL || style == ScalarStyle.FOLDED
            ? new SourceLocation(mark.file(), mark.line() + 1, 1)
            : new SourceLocation(
                mark.file(), mark.line(), mark.column() + (event.isPlain() ? 0 : 1));
    return new YamlNode(
        null,
        YamlNode.Form.TEXT,
        value,
        List.of(),
        offset -> offset == 0 && event.isPlain() ? mark : text.locate(start, value, offset));
  }

  private YamlNode collection(CollectionStartEvent start, int depth) {
    refuseTag(start, start.getTag());
    boolean mapping = start.getEventId() == Event.ID.MappingStart;
    List<YamlNode> children = new ArrayList<>();
    Set<String> keys = new HashSet<>();
    for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
      YamlNode item = value(next, depth + 1);
      if (!mapping) {
        children.add(item);
        continue;
      }
      YamlNode entry = value(events.next(), depth + 1).withKey(item);
      if (!item.isText() || item.isBlank()) {
        throw item.error("a key has to be a name. Check the brackets and colons here.");
      }
      if (entry.isBlank()
          && !children.isEmpty()
          && continuesNumber(children.get(children.size() - 1), item)) {
        diagnostics.add(
            item.location(),
            "a comma inside { } ends the value before it. Write a decimal with a point, as in"
                + " 0.5.");
      } else if (!keys.add(item.text())) {
        diagnostics.add(
            item.location(),
            "duplicate key " + Words.quote(item.text()) + ". Keep one of the two.");
      } else {
        children.add(entry);
      }
    }
    if (!mapping && start.isFlow()) {
      refuseDecimalCommas(children);
    }
    SourceLocation location = place(start);
    return new YamlNode(
        null,
        mapping ? YamlNode.Form.MAPPING : YamlNode.Form.LIST,
        "",
        children,
        offset -> location);
  }

  /** In [0,5, 1,5] the commas without a blank are decimal; in [1,2,3] they are not. */
  private void refuseDecimalCommas(List<YamlNode> items) {
    List<YamlNode> tight = new ArrayList<>();
    for (int i = 1; i < items.size(); i++) {
      if (continuesNumber(items.get(i - 1), items.get(i))
          && items.get(i - 1).text().matches("[-+]?\\d+")) {
        tight.add(items.get(i));
      }
    }
    boolean spaced =
        IntStream.range(1, items.size()).anyMatch(i -> hasGap(items.get(i - 1), items.get(i)));
    Optional<YamlNode> suspect =
        tight.stream().filter(item -> spaced || item.text().matches("0\\d.*")).findFirst();
    suspect.ifPresent(
        item ->
            diagnostics.add(
                item.location(),
                "the comma before this may be a decimal comma. Write decimals with a point, and a"
                    + " blank after each comma of the list."));
  }

  private static boolean hasGap(YamlNode before, YamlNode after) {
    return before.isText()
        && !before.isBlank()
        && before.location().line() == after.location().line()
        && after.location().column() > before.location().column() + before.text().length() + 1;
  }

  private static boolean continuesNumber(YamlNode before, YamlNode after) {
    return before.isText()
        && after.isText()
        && !before.isBlank()
        && !after.isBlank()
        && Character.isDigit(before.text().charAt(before.text().length() - 1))
        && Character.isDigit(after.text().charAt(0))
        && before.location().line() == after.location().line()
        && !hasGap(before, after);
  }

  private void refuseTag(Event event, Optional<String> tag) {
    if (tag.isPresent()) {
      throw place(event)
          .error(
              "YAML reads ! at the start of a value as a tag, and a study has none. Remove it, or"
                  + " write not.");
    }
  }

  private SourceLocation place(Event event) {
    return text.place(event.getStartMark());
  }
}
