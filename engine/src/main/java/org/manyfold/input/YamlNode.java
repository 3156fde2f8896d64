package org.manyfold.input;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A value of a YAML file: text, a list or a mapping, with its key and its place. */
public final class YamlNode {
  enum Form {
    TEXT,
    LIST,
    MAPPING
  }

  private final @Nullable YamlNode key;
  private final Form form;
  private final String text;
  private final List<YamlNode> children;
  private final IntFunction<SourceLocation> places;

  YamlNode(
      @Nullable YamlNode key,
      Form form,
      String text,
      List<YamlNode> children,
      IntFunction<SourceLocation> places) {
    this.key = key;
    this.form = form;
    this.text = text;
    this.children = children;
    this.places = places;
  }

  /** Text that comes from elsewhere than the file. */
  public static YamlNode of(String text, SourceLocation location) {
    return new YamlNode(null, Form.TEXT, text, List.of(), offset -> location);
  }

  YamlNode withKey(YamlNode newKey) {
    return new YamlNode(newKey, form, text, children, places);
  }

  /** The key under which it stands, as text with a place of its own. */
  public YamlNode key() {
    return key == null ? of("this", location()) : key;
  }

  public SourceLocation location() {
    return places.apply(0);
  }

  /** The place of a character of the text. */
  public SourceLocation place(int offset) {
    return places.apply(offset);
  }

  public boolean isText() {
    return form == Form.TEXT;
  }

  public boolean isList() {
    return form == Form.LIST;
  }

  public boolean isMapping() {
    return form == Form.MAPPING;
  }

  public boolean isBlank() {
    return isText() && text.isBlank();
  }

  public String text() {
    if (!isText()) {
      throw error(
          label()
              + " takes a single value, not a "
              + (isList() ? "list" : "mapping")
              + ". Write one value.");
    }
    if (isBlank()) {
      throw key().error(label() + " has no value. Write one after the colon, or remove the key.");
    }
    return text;
  }

  /** The items of a list; a single value counts as a list of one. */
  public List<YamlNode> items() {
    if (isMapping()) {
      throw error(label() + " takes a list. Write it as [a, b].");
    }
    return isList() || isBlank() ? children : List.of(this);
  }

  /** The entries of a mapping. */
  public List<YamlNode> entries() {
    if (!isMapping() && !isBlank()) {
      throw error(
          label() + " takes entries of the form name: value, with a blank after the colon.");
    }
    return children;
  }

  /** One of an enumeration's constants, in any case and with or without accents. */
  public <E extends Enum<E>> E keyword(List<E> choices) {
    List<String> words = choices.stream().map(choice -> Words.fold(choice.name())).toList();
    return choices.get(words.indexOf(keyword(words.toArray(String[]::new))));
  }

  public String keyword(String... words) {
    String folded = Words.fold(text());
    if (!List.of(words).contains(folded)) {
      throw error(
          Words.quote(text)
              + " is not a choice for "
              + label()
              + ". "
              + Words.suggest(text, List.of(words)));
    }
    return folded;
  }

  /** The two items of a range. */
  public List<YamlNode> limits() {
    if (!isList() || items().size() != 2) {
      throw error("this takes a lower and an upper limit. Write it like [0, 1].");
    }
    return items();
  }

  public InputException error(String message) {
    return location().error(message);
  }

  String label() {
    return key == null ? "this" : Words.quote(key.text);
  }
}
